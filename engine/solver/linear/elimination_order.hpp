#pragma once

#include <vector>

#include "engine/solver/linear/sparse_pattern.hpp"

namespace loopflow {

/// The unknowns of a symmetric matrix from `first` on, which touch only earlier ones and have negative pivots. Their
/// entries are 1 or -1, and their diagonal may be nearly zero.
struct Multipliers {
  Index first = 0;
  /// Marks the ordinary unknowns whose diagonal may be huge. It may be empty.
  std::vector<char> stiff;
};

/// An order of little fill in which no pivot is lost to cancellation. `upper` is without its diagonal.
std::vector<Index> elimination_order(const SparsePattern& upper, const Multipliers& multipliers);

}  // namespace loopflow
