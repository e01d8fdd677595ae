#pragma once

#include <memory>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// Solves unsymmetric systems that share one pattern, with CXSparse. The order suits a nearly symmetric pattern.
class SparseLu {
 public:
  explicit SparseLu(Index size);
  ~SparseLu();
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;

  /// Entries at the same place are summed.
  void add(Index row, Index column, double value) {
    rows_.push_back(row);
    columns_.push_back(column);
    values_.push_back(value);
  }
  /// Factorises the entries added since the last call. Returns false if the matrix is singular.
  bool factorize();
  /// Replaces the right-hand side, in the first elements of `x`, by the solution.
  void solve(std::vector<double>& x);

 private:
  struct Factors;

  std::vector<Index> rows_;
  std::vector<Index> columns_;
  std::vector<double> values_;
  std::vector<double> permuted_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace loopflow
