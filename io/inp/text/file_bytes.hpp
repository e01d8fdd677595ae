#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace loopflow::inp {

/// A copy of the contents of a file or a pipe.
class FileBytes {
 public:
  /// Throws Error 302, with the cause, if the file cannot be read, is beyond the size limit or changes meanwhile.
  explicit FileBytes(const std::string& path);

  std::string_view view() const { return sized_ ? std::string_view(sized_.get(), size_) : streamed_; }

 private:
  std::unique_ptr<char[]> sized_;
  std::size_t size_ = 0;
  std::string streamed_;
};

}  // namespace loopflow::inp
