#pragma once

#include <string>
#include <string_view>

namespace loopflow::inp {

/// The contents of a file or a pipe.
class FileBytes {
 public:
  /// Throws Error 302, with the cause, if the file cannot be read or is beyond the size limit.
  explicit FileBytes(const std::string& path);
  ~FileBytes();
  FileBytes(const FileBytes&) = delete;
  FileBytes& operator=(const FileBytes&) = delete;

  std::string_view view() const { return mapping_ != nullptr ? std::string_view(mapping_, mapped_size_) : copy_; }

 private:
  char* mapping_ = nullptr;
  std::size_t mapped_size_ = 0;
  std::string copy_;
};

}  // namespace loopflow::inp
