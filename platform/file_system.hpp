#pragma once

// Looking at files and folders, and making, copying and removing them. Symbolic links are followed.

#include <cstdint>
#include <string>
#include <system_error>
#include <vector>

#include "platform/interrupt.hpp"

namespace loopflow {

/// From the working folder.
std::string absolute_path(const std::string& path);

// These throw if the system will not tell.
bool path_exists(const std::string& path);
bool is_folder(const std::string& path);

/// Not so for a folder, a pipe or a device, nor if the system will not tell.
bool is_existing_file(const std::string& path);

/// 0 for anything but a file.
std::uintmax_t bytes_in_file(const std::string& path);

/// All but folders, at any depth, as paths from `folder`. They are sorted folder by folder.
std::vector<std::string> files_under(const std::string& folder);

// These return why they failed, if they did.
/// With the folders above it. One that exists is no failure.
std::error_code make_folder(const std::string& path);
/// Replaces no file.
std::error_code copy_to_new_file(const std::string& source, const std::string& target);
/// A file, or a folder with all that it holds. One that is missing is no failure.
std::error_code remove_path(const std::string& path);

/// The system's place for temporary files.
std::string temporary_files_folder();

/// A new folder in the system's place for them. It is removed, with its contents, when this is destroyed or the
/// program is interrupted.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder() { remove_path(path_); }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  /// Absolute.
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  InterruptCleanUp clean_up_{[this] { remove_path(path_); }};
};

}  // namespace loopflow
