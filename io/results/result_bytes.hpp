#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "platform/input_file.hpp"

namespace loopflow {

/// Results in memory, or in a file that is read piece by piece, since it can be larger than the memory.
class ResultBytes {
 public:
  /// `owner` keeps the bytes alive, if they need that.
  explicit ResultBytes(std::string_view bytes, std::shared_ptr<const void> owner = {})
      : bytes_(bytes), owner_(std::move(owner)) {}
  /// Throws unless the path leads to a readable, regular file.
  static ResultBytes of_file(const std::string& path);

  std::uint64_t size() const { return file_ ? file_->size() : bytes_.size(); }
  /// The range must lie within the size. Throws std::runtime_error if the file has changed since it was opened.
  void read(std::uint64_t offset, std::span<char> bytes) const;
  /// At most `size` bytes.
  std::string text(std::uint64_t offset, std::uint64_t size) const;

 private:
  std::string_view bytes_;
  std::shared_ptr<const void> owner_;
  std::shared_ptr<const InputFile> file_;
  std::string path_;
};

/// The lines of such bytes, without their ends.
class ResultLines {
 public:
  /// The bytes must outlive it.
  explicit ResultLines(const ResultBytes& bytes) : bytes_(&bytes) { fetch(); }

  bool done() const { return offset_ == bytes_->size(); }
  /// Where the next line starts.
  std::uint64_t offset() const { return offset_; }
  std::size_t number() const { return number_; }
  std::string_view peek() const { return coming_; }
  /// It lasts until the next call.
  std::string_view next();

 private:
  void fetch();

  const ResultBytes* bytes_;
  std::uint64_t offset_ = 0;
  std::size_t number_ = 0;
  std::string line_;
  std::string coming_;
  std::string block_;
  std::uint64_t block_offset_ = 0;
};

}  // namespace loopflow
