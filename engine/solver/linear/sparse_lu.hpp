#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// Solves unsymmetric systems that share one pattern.
class SparseLu {
 public:
  /// The first is ordered as a symmetric matrix is, and keeps to its diagonal. The second takes the largest pivots.
  enum class Shape : std::uint8_t { nearly_symmetric, general };

  explicit SparseLu(Index size, Shape shape = Shape::nearly_symmetric);
  ~SparseLu();
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;

  /// Entries at the same place are summed.
  void add(Index row, Index column, double value) {
    rows_.push_back(row);
    columns_.push_back(column);
    values_.push_back(value);
  }
  std::int64_t entry_count() const { return std::ssize(values_); }
  /// Factorises the entries added since the last call. Returns false if the matrix is singular.
  bool factorize();
  /// Replaces the right-hand side, in the first elements of `x`, by the solution.
  void solve(std::vector<double>& x);

 private:
  struct Factors;

  /// Of its column's largest entry, for the diagonal to be the pivot.
  double least_pivot_share() const { return shape_ == Shape::nearly_symmetric ? 1e-3 : 1; }

  Shape shape_;
  std::vector<Index> rows_;
  std::vector<Index> columns_;
  std::vector<double> values_;
  std::vector<double> permuted_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace loopflow
