#pragma once

#include <optional>
#include <span>

namespace loopflow {

/// Fits |step(t)| = C |step(t-1)|^order to the end of an iteration.
struct MeasuredConvergence {
  /// 1 is linear, 2 quadratic. Nothing if the steps do not fall.
  std::optional<double> order;
  /// The factor by which the last steps shrank in each trial.
  double rate = 0;
};

/// From the norms of successive steps on unchanged equations. Nothing if fewer than two stand above rounding noise.
std::optional<MeasuredConvergence> measure_convergence(std::span<const double> steps);

}  // namespace loopflow
