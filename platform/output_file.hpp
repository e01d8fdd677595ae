#pragma once

#include <functional>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include "engine/model/error.hpp"
#include "platform/file.hpp"
#include "platform/interrupt.hpp"

namespace loopflow {

/// A finished file could not take its place, and is kept under another name.
class DisplacedFile : public Error {
 public:
  using Error::Error;
};

/// A file that takes the place of an earlier one only when it is complete. Until `commit`, the path is untouched, and
/// without it nothing is left behind. A symbolic link is followed. A pipe or a device is written to, not replaced.
/// A file that renaming cannot replace, or would rob of its other names or its owner, is overwritten on `commit`.
class OutputFile {
 public:
  /// With `random` access the file can be rewritten and read back, whatever the path leads to.
  enum class Access : std::uint8_t { sequential, random };

  /// Throws the role's open error if the path cannot be written.
  OutputFile(const std::string& path, FileRole role, Access access = Access::sequential);
  ~OutputFile() { remove_draft(); }
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  File& file() { return *draft_; }
  /// If the file cannot be put in its place, a DisplacedFile names another that holds it.
  void commit();
  /// Before `commit`: whether what is written goes straight to a pipe or a device.
  bool is_stream() const { return target_.empty() && !stream_; }

 private:
  std::error_code open_draft_beside(const std::string& path);
  void remove_draft();
  bool rename_draft();
  void overwrite_target();
  std::string keep_draft_elsewhere();

  FileRole role_;
  std::string path_;
  std::string target_;      ///< the regular file that the draft is to become; empty if there is none
  std::string draft_path_;  ///< empty while the draft has no name
  std::optional<File> draft_;
  std::optional<File> stream_;  ///< a pipe or a device that the draft is copied to
  bool can_rename_ = true;
  InterruptCleanUp clean_up_{[this] { remove_draft(); }};
};

/// Makes all the calls, even if one throws DisplacedFile, and then throws one for all of those.
void commit_each(const std::vector<std::function<void()>>& commits);

/// Replaces a file by `bytes`, all or nothing.
void write_whole_file(const std::string& path, std::string_view bytes, FileRole role);

}  // namespace loopflow
