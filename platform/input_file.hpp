#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace loopflow {

/// A file, a pipe or a device. It is read and never mapped, since a mapped file that another program shortens ends this
/// one. Every failure throws a std::system_error.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  /// When it was opened; 0 for a pipe or a device.
  std::uint64_t size() const { return opened_.size; }
  /// Whether a regular file has been written to since it was opened.
  bool has_changed() const { return version() != opened_; }

  /// From where the last call ended. Returns the number of bytes read, which is 0 at the end.
  std::size_t read(std::span<char> bytes);
  /// Of a regular file. Fills `bytes`, unless the file ends first. Returns the number of bytes read.
  std::size_t read_at(std::uint64_t offset, std::span<char> bytes) const;

 private:
  struct Version {
    std::uint64_t size = 0;
    std::int64_t write_time = 0;
    bool operator==(const Version&) const = default;
  };

  Version version() const;

  int descriptor_;
  Version opened_;
};

}  // namespace loopflow
