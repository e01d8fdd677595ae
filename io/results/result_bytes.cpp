#include "io/results/result_bytes.hpp"

#include <algorithm>
#include <stdexcept>
#include <system_error>

#include "platform/file_system.hpp"

namespace loopflow {

ResultBytes ResultBytes::of_file(const std::string& path) try {
  if (path_exists(path) && !is_existing_file(path))
    throw std::runtime_error("cannot read " + path + ": it is not a regular file");
  ResultBytes bytes{std::string_view()};
  bytes.file_ = std::make_shared<const InputFile>(path);
  bytes.path_ = path;
  return bytes;
} catch (const std::system_error& error) {
  throw std::system_error(error.code(), "cannot read " + path);
}

void ResultBytes::read(std::uint64_t offset, std::span<char> bytes) const try {
  if (!file_) {
    bytes_.copy(bytes.data(), bytes.size(), offset);
  } else if (file_->read_at(offset, bytes) != bytes.size() || file_->has_changed()) {
    throw std::runtime_error("another program wrote to " + path_ + " while it was read");
  }
} catch (const std::system_error& error) {
  throw std::system_error(error.code(), "cannot read " + path_);
}

std::string ResultBytes::text(std::uint64_t offset, std::uint64_t size) const {
  std::string text(std::min(size, this->size() - offset), '\0');
  read(offset, text);
  return text;
}

std::string_view ResultLines::next() {
  line_.swap(coming_);
  offset_ = std::min(offset_ + line_.size() + 1, bytes_->size());
  ++number_;
  fetch();
  return line_;
}

void ResultLines::fetch() {
  constexpr std::uint64_t block_bytes = 1 << 18;
  coming_.clear();
  for (std::uint64_t at = offset_; at < bytes_->size(); at = block_offset_ + block_.size()) {
    if (at >= block_offset_ + block_.size()) {
      block_ = bytes_->text(at, block_bytes);
      block_offset_ = at;
    }
    const std::string_view rest = std::string_view(block_).substr(at - block_offset_);
    const std::size_t end = rest.find('\n');
    coming_ += rest.substr(0, end);
    if (end != std::string_view::npos) return;
  }
}

}  // namespace loopflow
