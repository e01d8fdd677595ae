#pragma once

#include <optional>
#include <string>

#include "platform/file.hpp"

namespace loopflow {

/// A file that takes the place of an earlier one only when it is complete. Until `commit`, the path is untouched, and
/// without it nothing is left behind. A symbolic link is followed. A pipe or a device is written to, not replaced.
class OutputFile {
 public:
  /// With `random` access the file can be rewritten and read back, whatever the path leads to.
  enum class Access : std::uint8_t { sequential, random };

  /// Throws the role's open error if the path cannot be written.
  OutputFile(const std::string& path, FileRole role, Access access = Access::sequential);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  File& file() { return *draft_; }
  void commit();
  /// Before `commit`: whether what is written goes straight to a pipe or a device.
  bool is_stream() const { return target_.empty() && !destination_; }

 private:
  bool open_draft_beside(const std::string& path);
  void open_stream(const std::string& path, Access access);
  void give_draft_a_name();

  FileRole role_;
  std::string target_;      ///< what the draft is renamed to; empty if it is not
  std::string draft_path_;  ///< empty while the draft has no name
  std::optional<File> draft_;
  std::optional<File> destination_;      ///< what the draft is copied to, where renaming cannot work
  bool overwrites_destination_ = false;  ///< it is a writable file in a folder that is not
};

/// Replaces a file by `bytes`, all or nothing.
void write_whole_file(const std::string& path, std::string_view bytes, FileRole role);

}  // namespace loopflow
