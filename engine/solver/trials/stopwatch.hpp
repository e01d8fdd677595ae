#pragma once

#include <chrono>

#include "engine/solver/interface/solver.hpp"

namespace loopflow {

/// Shares the passing time out among phases. Without a place to record them, it does not read the clock.
class Stopwatch {
 public:
  void record_in(PhaseTimes& times) { times_ = &times; }

  void start() {
    if (times_ != nullptr) mark_ = Clock::now();
  }
  /// Gives the time since `start` or the last lap to a phase.
  void lap(double PhaseTimes::*phase) {
    if (times_ == nullptr) return;
    const Clock::time_point now = Clock::now();
    times_->*phase += std::chrono::duration<double>(now - mark_).count();
    mark_ = now;
  }

 private:
  using Clock = std::chrono::steady_clock;

  PhaseTimes* times_ = nullptr;
  Clock::time_point mark_;
};

}  // namespace loopflow
