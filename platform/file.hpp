#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace loopflow {

/// What a file is for, as the EPANET error codes that its failures get.
struct FileRole {
  int open_error = 0;
  int read_error = 0;
  int write_error = 0;
};

constexpr FileRole report_role{303, 303, 309};
constexpr FileRole results_role{304, 106, 308};
constexpr FileRole hydraulics_role{305, 307, 308};

/// An open file, unbuffered. Every failure throws an Error with the role's code, the file's name and the cause.
class File {
 public:
  /// For reading.
  static File open(const std::string& path, FileRole role);
  /// For writing and reading back, emptied at once. OutputFile is the careful alternative.
  static File create(const std::string& path, FileRole role);
  /// A file without a name, in the system's temporary folder.
  static File scratch(FileRole role);
  static File standard_output(FileRole role);

  /// Takes over a descriptor, which on Windows is a handle. A negative one throws, with the system's last error.
  static File opened(const std::string& name, int descriptor, FileRole role);
  File(int descriptor, std::string name, FileRole role);
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  /// Writes after what the last `write` wrote.
  void write(std::string_view bytes);
  void write_at(std::uint64_t offset, std::string_view bytes);
  /// Fills all of `bytes`, or throws.
  void read_at(std::uint64_t offset, std::span<char> bytes) const;
  std::uint64_t size() const;
  /// Sets disk space aside, if the file system can, which makes writing cheaper. The size does not change. If it
  /// returns false, the cause is the system's last error.
  bool reserve(std::uint64_t bytes) const;
  /// Cuts a regular file to a size, frees what was reserved beyond it, and writes on from there.
  void truncate(std::uint64_t size);
  /// Writes the whole content to `target`.
  void copy_to(File& target) const;

  int descriptor() const { return descriptor_; }
  const std::string& name() const { return name_; }

 private:
  [[noreturn]] void fail(int code) const;

  int descriptor_;
  std::string name_;
  FileRole role_;
};

/// Throws an Error with the name and the system's last error.
[[noreturn]] void fail_on_file(int code, const std::string& name);

/// An array of numbers as the bytes to write.
template <class Array>
std::string_view bytes_of(const Array& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(values[0])};
}

/// An array of numbers as the bytes to read into.
template <class Array>
std::span<char> writable_bytes_of(Array& values) {
  return {reinterpret_cast<char*>(values.data()), values.size() * sizeof(values[0])};
}

}  // namespace loopflow
