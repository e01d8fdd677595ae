#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "engine/solver/interface/failure.hpp"
#include "engine/solver/methods/correction.hpp"

namespace loopflow {

/// Follows an iteration on unchanged equations, and tells when going on would be of no use.
class ProgressMonitor {
 public:
  explicit ProgressMonitor(const std::vector<double>& flow)
      : last_change_(flow.size()), best_flow_(flow), window_start_(flow) {}

  /// Records a trial that took the flows from `before` to `after`.
  std::optional<FailureKind> record(const std::vector<double>& before, const std::vector<double>& after,
                                    const Correction& correction);
  /// The last trial ended a stretch in which the residual did not fall.
  bool stalled() const { return stalled_ && trials_ == 0; }
  /// The flows at which the work was least.
  const std::vector<double>& best_flow() const { return best_flow_; }

 private:
  static constexpr double unmeasured = std::numeric_limits<double>::infinity();

  std::optional<FailureKind> close_window(const std::vector<double>& flow);

  std::vector<double> last_change_;
  std::vector<double> best_flow_;
  double best_work_ = unmeasured;
  /// Consecutive trials that undid the one before.
  int undoings_ = 0;

  // Single trials say little, so they are judged in windows.
  std::vector<double> window_start_;
  double travelled_ = 0;
  int trials_ = 0;
  int reversals_ = 0;
  double least_work_ = unmeasured;
  double earlier_least_work_ = unmeasured;
  int idle_windows_ = 0;
  double least_residual_ = unmeasured;
  double earlier_least_residual_ = unmeasured;
  bool stalled_ = false;
};

}  // namespace loopflow
