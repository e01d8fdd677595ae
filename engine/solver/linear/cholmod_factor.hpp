#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// One triangle of a symmetric matrix's pattern, by columns.
struct SparsePattern {
  std::vector<Index> first{0};
  std::vector<Index> rows;

  Index size() const { return static_cast<Index>(first.size()) - 1; }
  std::span<const Index> column(Index index) const {
    return {rows.data() + first[index], rows.data() + first[index + 1]};
  }
  void end_column() { first.push_back(static_cast<Index>(rows.size())); }
};

/// An approximate minimum degree order of the first `count` unknowns, whose columns must refer only to each other.
std::vector<Index> minimum_degree_order(const SparsePattern& pattern, Index count);

/// CHOLMOD's simplicial LDL' factorisation of a matrix that is already in elimination order. It does not pivot, and
/// accepts negative pivots. Nothing is allocated after construction.
class CholmodFactor {
 public:
  /// `upper` has the upper triangle with its diagonal; `column_counts` has the factor's, diagonal included.
  CholmodFactor(SparsePattern upper, const std::vector<Index>& column_counts);
  ~CholmodFactor();
  CholmodFactor(const CholmodFactor&) = delete;
  CholmodFactor& operator=(const CholmodFactor&) = delete;

  /// `values` follow the pattern. Returns false on a zero pivot.
  bool factorize(const double* values);
  /// Replaces the right-hand side by the solution.
  void solve(double* x) const;
  double pivot(Index column) const;

 private:
  struct Handles;

  SparsePattern upper_;
  std::unique_ptr<Handles> handles_;
};

}  // namespace loopflow
