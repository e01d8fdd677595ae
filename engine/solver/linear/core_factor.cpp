#include "engine/solver/linear/core_factor.hpp"

namespace loopflow {

// cholmod_solve would do the same, after copying the vector twice and linking the supernodal solver with its BLAS.
void CoreFactor::solve(double* x) const {
  const auto [count, first, rows, values] = columns();
  for (Index column = 0; column < count; ++column) {
    const double known = x[column];
    for (Index at = first[column] + 1, end = first[column + 1]; at < end; ++at) x[rows[at]] -= values[at] * known;
    x[column] = known / values[first[column]];
  }
  for (Index column = count - 1; column >= 0; --column) {
    // From the far end, so that the row solved just before comes last, and in two sums that overlap in time.
    double sum = x[column];
    double other = 0;
    Index at = first[column + 1] - 1;
    for (; at > first[column] + 1; at -= 2) {
      other -= values[at] * x[rows[at]];
      sum -= values[at - 1] * x[rows[at - 1]];
    }
    if (at > first[column]) other -= values[at] * x[rows[at]];
    x[column] = sum + other;
  }
}

bool CoreFactor::has_positive_pivots() const {
  const Columns factor = columns();
  bool positive = true;
  for (Index column = 0; column < factor.count; ++column) positive &= factor.values[factor.first[column]] > 0;
  return positive;
}

}  // namespace loopflow
