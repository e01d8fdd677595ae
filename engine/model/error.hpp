#pragma once

#include <stdexcept>
#include <string>

namespace loopflow {

/// A failure with one of EPANET's error codes. `what()` is the detail that the code's standard text lacks, if any.
class Error : public std::runtime_error {
 public:
  explicit Error(int code, const std::string& detail = {}) : std::runtime_error(detail), code_(code) {}
  int code() const { return code_; }

 private:
  int code_;
};

}  // namespace loopflow
