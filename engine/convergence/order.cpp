#include "engine/convergence/order.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow {
namespace {

/// A step this much smaller than the largest is rounding noise.
constexpr double noise_share = 1e-13;
/// A linear iteration's steps often fall unevenly, in pairs, so a long one is sampled at an even stride.
constexpr std::size_t trials_per_stride = 16;
/// Steps that shrink by less than this share do not fall.
constexpr double least_fall = 1e-9;

}  // namespace

std::optional<MeasuredConvergence> measure_convergence(std::span<const double> steps) {
  if (steps.empty()) return std::nullopt;
  const double noise = noise_share * *std::max_element(steps.begin(), steps.end());
  const auto unusable = [&](double step) { return !std::isfinite(step) || step <= noise; };
  while (!steps.empty() && unusable(steps.back())) steps = steps.first(steps.size() - 1);
  steps = steps.last(std::find_if(steps.rbegin(), steps.rend(), unusable) - steps.rbegin());
  if (steps.size() < 2) return std::nullopt;

  const std::size_t stride = std::max<std::size_t>(1, 2 * (steps.size() / trials_per_stride));
  const std::size_t last = steps.size() - 1;
  const double late_fall = std::log(steps[last - stride] / steps[last]);
  MeasuredConvergence measured{.rate = std::exp(-late_fall / static_cast<double>(stride))};
  if (last >= 2 * stride) {
    const double early_fall = std::log(steps[last - 2 * stride] / steps[last - stride]);
    if (early_fall > least_fall && late_fall > least_fall) measured.order = late_fall / early_fall;
  }
  return measured;
}

}  // namespace loopflow
