#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "platform/input_file.hpp"

namespace loopflow::inp {

/// The contents of a file or a pipe.
class FileBytes {
 public:
  /// Throws Error 302, with the cause, if the file cannot be read or is beyond the size limit.
  explicit FileBytes(const std::string& path);

  std::string_view view() const { return mapped_.value_or(copy_); }

 private:
  InputFile file_;
  std::optional<std::string_view> mapped_;
  std::string copy_;
};

}  // namespace loopflow::inp
