#include "engine/convergence/rate.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow {
namespace {

/// Where a condition that holds at `inside` ceases to, on the way to `outside`.
template <class Condition>
double boundary(double inside, double outside, Condition holds) {
  constexpr int bisections = 44;
  for (int i = 0; i < bisections; ++i) {
    const double middle = (inside + outside) / 2;
    (holds(middle) ? inside : outside) = middle;
  }
  return (inside + outside) / 2;
}

}  // namespace

// The eigenvalues of H^-1 F' are real and positive, and average 1. F' - t H is positive definite just while t is below
// the least, and t H - F' while t is above the greatest, which cannot exceed the number of loops on one link.
double simultaneous_rate(LoopJacobian& jacobian, double relaxation) {
  if (jacobian.size() == 0) return 0;
  const double least = boundary(0, 1, [&](double t) { return jacobian.factorize_mix(1 - t, 1); });
  const double greatest = boundary(static_cast<double>(jacobian.loops_on().longest_length()), 1,
                                   [&](double t) { return jacobian.factorize_mix(t - 1, -1); });
  return std::max(std::abs(1 - relaxation * least), std::abs(1 - relaxation * greatest));
}

double estimate_sequential_rate(const LoopJacobian& jacobian, const std::vector<double>& gradient, double relaxation) {
  constexpr int sweeps = 2000;
  const CycleBasis& basis = jacobian.basis();
  std::vector<double> error(basis.size());
  for (Index loop = 0; loop < basis.size(); ++loop) error[loop] = 1 + std::sin(loop + 1.0) / 2;
  double log_growth = 0;
  for (int sweep = 0; sweep < 2 * sweeps; ++sweep) {
    for (Index loop = 0; loop < basis.size(); ++loop) {
      double residual = 0;
      for (const Arc arc : basis.loop(loop)) {
        for (const Arc other : jacobian.loops_on().loop(arc.edge())) {
          residual += arc.sign() * other.sign() * gradient[arc.edge()] * error[other.edge()];
        }
      }
      error[loop] -= relaxation * residual / jacobian.diagonal()[loop];
    }
    const double size = largest_magnitude(error);
    if (size == 0) return 0;
    for (double& part : error) part /= size;
    if (sweep >= sweeps) log_growth += std::log(size);
  }
  return std::exp(log_growth / sweeps);
}

}  // namespace loopflow
