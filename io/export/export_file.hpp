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

 private:
  void flush() {
    output_.file().write(pending_);
    pending_.clear();
  }

  OutputFile output_;
  std::string pending_;
};

}  // namespace loopflow
