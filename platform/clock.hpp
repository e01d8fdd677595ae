#pragma once

#include <chrono>
#include <ctime>

namespace loopflow {

/// The date and the time of day here and now.
std::tm local_time();

class LapTimer {
 public:
  /// Seconds since the start, or since the last call.
  double lap() {
    const auto before = start_;
    start_ = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(start_ - before).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace loopflow
