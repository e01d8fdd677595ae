#include "engine/solver/methods/eigenvalue_bound.hpp"

#include <algorithm>
#include <limits>

namespace loopflow {

double EigenvalueBound::sharpen(const CycleBasis& basis, const std::vector<Loss>& losses, int steps) {
  // The eigenvector is tiny far from the loops that limit the step. A loop there whose gradients change would spoil the
  // bound, unless its weight is kept up.
  constexpr double least_weight = 0.05;
  weight_.resize(basis.size(), 1);
  double least_bound = std::numeric_limits<double>::infinity();
  for (int step = 0; step < steps; ++step) {
    spread_.assign(losses.size(), 0);
    for (Index loop = 0; loop < basis.size(); ++loop) {
      for (const Arc arc : basis.loop(loop)) spread_[arc.edge()] += weight_[loop];
    }
    double bound = 1;
    double heaviest = 0;
    for (Index loop = 0; loop < basis.size(); ++loop) {
      double weighted = 0;
      double diagonal = 0;
      for (const Arc arc : basis.loop(loop)) {
        weighted += losses[arc.edge()].gradient * spread_[arc.edge()];
        diagonal += losses[arc.edge()].gradient;
      }
      const double next = weighted / diagonal;
      bound = std::max(bound, next / weight_[loop]);
      heaviest = std::max(heaviest, next);
      weight_[loop] = next;
    }
    for (double& weight : weight_) weight = std::max(least_weight, weight / heaviest);
    least_bound = std::min(least_bound, bound);
  }
  return least_bound;
}

}  // namespace loopflow
