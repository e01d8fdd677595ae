#pragma once

#include <string>

#include "platform/output_file.hpp"

namespace loopflow {

/// A text file written in many small pieces. It replaces an earlier one only on `commit`.
class ExportFile {
 public:
  explicit ExportFile(const std::string& path) : output_(path, results_role) {}

  void write(std::string_view text) {
    constexpr std::size_t block_bytes = 1 << 18;
    pending_ += text;
    if (pending_.size() >= block_bytes) flush();
  }

  void commit() {
    flush();
    output_.commit();
  }

  /// Keeps what has been written under another name, and leaves its own path as it was. Returns false for a stream,
  /// which gets it by `flush`.
  bool commit_as(const std::string& path) {
    if (output_.is_stream()) return false;
    flush();
    OutputFile other(path, results_role);
    output_.file().copy_to(other.file());
    other.commit();
    return true;
  }

  void flush() {
    output_.file().write(pending_);
    pending_.clear();
  }

 private:
  OutputFile output_;
  std::string pending_;
};

}  // namespace loopflow
