#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace loopflow {

/// A file, a pipe or a device, read once from its start. Every failure throws a std::system_error.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  /// 0 for a pipe or a device.
  std::uint64_t size() const;
  /// All of a regular file, in memory for as long as this lives. Nothing if the system cannot map it. Call it once.
  std::optional<std::string_view> map();
  /// Returns the number of bytes read, which is 0 at the end.
  std::size_t read(std::span<char> bytes);

 private:
  int descriptor_;
  std::span<char> mapping_;
};

}  // namespace loopflow
