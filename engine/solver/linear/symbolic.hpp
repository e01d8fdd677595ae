#pragma once

// The structure of a sparse LDL' factor.

#include <vector>

#include "engine/solver/linear/cholmod_factor.hpp"

namespace loopflow {

/// The other triangle. Its columns come out sorted.
SparsePattern transpose(const SparsePattern& pattern);

/// The upper triangle after unknown i has moved to `position[i]`. Columns are not sorted.
SparsePattern permute_to_upper(const SparsePattern& pattern, const std::vector<Index>& position);

std::vector<Index> invert_permutation(const std::vector<Index>& permutation);

struct EliminationTree {
  /// From an upper triangle.
  explicit EliminationTree(const SparsePattern& upper);

  std::vector<Index> parent;
  /// The entries below the diagonal in each column of the factor.
  std::vector<Index> below;
};

}  // namespace loopflow
