#include "engine/solver/methods/progress.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace loopflow {
namespace {

constexpr int window_trials = 100;
/// A window is idle if it goes to and fro and its least work is above this share of the last window's.
constexpr double idle_share = 0.999;
/// It goes to and fro if most of its steps reverse, or if it ends within this share of their length from its start.
constexpr double circling_share = 0.1;
constexpr int idle_window_limit = 2;
/// Work this many times the best is divergence rather than oscillation.
constexpr double runaway_work = 1e6;
/// Ft3/s. A link that opens at zero flow may overshoot to 1e10 and still recover; nothing recovers from this.
constexpr double runaway_step = 1e15;
/// Two steps undo each other if their sum is below this share of one.
constexpr double undoing_share = 1e-7;
constexpr int undoing_limit = 4;

}  // namespace

std::optional<FailureKind> ProgressMonitor::record(const std::vector<double>& before, const std::vector<double>& after,
                                                   const Correction& correction) {
  const double work = correction.work;
  double size = 0;
  double net_size = 0;
  double alignment = 0;
  for (std::size_t i = 0; i < after.size(); ++i) {
    const double change = after[i] - before[i];
    const double last = std::exchange(last_change_[i], change);
    size += std::abs(change);
    net_size += std::abs(change + last);
    alignment += change * last;
  }
  if (!(size < runaway_step) || !std::isfinite(work)) return FailureKind::diverges;

  if (work < best_work_) {
    best_work_ = work;
    best_flow_ = before;
  }
  undoings_ = net_size < undoing_share * size ? undoings_ + 1 : 0;
  if (undoings_ == undoing_limit) return FailureKind::alternates;

  least_work_ = std::min(least_work_, work);
  least_residual_ = std::min(least_residual_, correction.residual_norm);
  travelled_ += size;
  if (alignment < 0) ++reversals_;
  return ++trials_ == window_trials ? close_window(after) : std::nullopt;
}

std::optional<FailureKind> ProgressMonitor::close_window(const std::vector<double>& flow) {
  double distance = 0;
  for (std::size_t i = 0; i < flow.size(); ++i)
    distance += std::abs(flow[i] - std::exchange(window_start_[i], flow[i]));
  const bool circles = distance < circling_share * std::exchange(travelled_, 0);
  const bool idle = (circles || 2 * reversals_ > trials_) && least_work_ > idle_share * earlier_least_work_;
  idle_windows_ = idle ? idle_windows_ + 1 : 0;
  earlier_least_work_ = std::exchange(least_work_, unmeasured);
  stalled_ = least_residual_ > idle_share * earlier_least_residual_;
  earlier_least_residual_ = std::exchange(least_residual_, unmeasured);
  trials_ = reversals_ = 0;
  if (idle_windows_ < idle_window_limit) return std::nullopt;
  return earlier_least_work_ > runaway_work * best_work_ ? FailureKind::diverges : FailureKind::oscillates;
}

}  // namespace loopflow
