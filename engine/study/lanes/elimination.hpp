#pragma once

#include <vector>

#include "engine/solver/linear/sparse_pattern.hpp"

namespace loopflow {

/// The order in which the lanes eliminate their unknowns, and every entry that this touches.
struct Elimination {
  Elimination() = default;
  /// `upper` is without its diagonal. Throws error 101 if the lists would be too long to be worth keeping.
  explicit Elimination(const SparsePattern& upper);

  /// The entry of two positions, or of one with itself.
  Index entry(Index first, Index second) const;

  /// Of each unknown.
  std::vector<Index> position;
  /// The factor's columns, each from its diagonal down.
  SparsePattern columns;
  /// For each column, the entry that joins each pair of its rows below the diagonal.
  std::vector<Index> updates;
};

}  // namespace loopflow
