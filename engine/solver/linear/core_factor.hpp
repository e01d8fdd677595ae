#pragma once

#include "engine/solver/linear/sparse_pattern.hpp"

namespace loopflow {

/// The LDL' factorisation of a matrix that is already in elimination order. It does not pivot, and accepts negative
/// pivots. Nothing is allocated after construction.
class CoreFactor {
 public:
  virtual ~CoreFactor() = default;

  /// `values` follow the pattern of the upper triangle that it was made for. Returns false on a zero pivot.
  virtual bool factorize(const double* values) = 0;
  /// Replaces the right-hand side by the solution.
  void solve(double* x) const;
  bool has_positive_pivots() const;

 protected:
  /// Each column is its pivot, followed by its part of L in rising rows. The columns lie end to end.
  struct Columns {
    Index count = 0;
    const Index* first = nullptr;
    const Index* rows = nullptr;
    const double* values = nullptr;
  };

  virtual Columns columns() const = 0;
};

}  // namespace loopflow
