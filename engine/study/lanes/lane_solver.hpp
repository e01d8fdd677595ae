#pragma once

#include <deque>
#include <functional>

#include "engine/study/lanes/lane_case.hpp"

namespace loopflow {

/// Solves as many cases at once as a vector has lanes. A lane whose case has ended takes the next, while the others go
/// on.
class LaneSolver {
 public:
  struct Work {
    /// Fills in the next case's variation and returns its number, if there is one.
    std::function<std::optional<std::size_t>(Variation&)> next;
    std::function<void(const LaneCase&, std::size_t)> on_solved;
    /// The lanes cannot solve this case, or cannot vouch for their solution.
    std::function<void(const LaneCase&, std::size_t)> on_failed;
  };

  /// The plan must outlive it.
  explicit LaneSolver(const LanePlan& plan);

  /// Returns when `next` has no case and all lanes are idle.
  void run(const Work& work);

 private:
  /// Returns whether any lane has a case.
  bool refill(const Work& work);
  void take_step();
  void evaluate();
  template <class Visit>
  void for_each_busy(Visit visit);

  const LanePlan& plan_;
  const LaneKernels& kernels_;
  LaneArrays arrays_;
  LaneDevices::Scratch scratch_;
  LaneLoader loader_;
  std::deque<LaneCase> cases_;
  Survey survey_{};
};

}  // namespace loopflow
