#pragma once

#include <memory>
#include <vector>

#include "engine/solver/linear/core_factor.hpp"

namespace loopflow {

/// An approximate minimum degree order of the first `count` unknowns, whose columns must refer only to each other.
std::vector<Index> minimum_degree_order(const SparsePattern& pattern, Index count);

/// CHOLMOD's simplicial factorisation.
class CholmodFactor final : public CoreFactor {
 public:
  /// `upper` has the upper triangle with its diagonal; `column_counts` has the factor's, diagonal included.
  CholmodFactor(SparsePattern upper, const std::vector<Index>& column_counts);
  ~CholmodFactor() override;
  CholmodFactor(const CholmodFactor&) = delete;
  CholmodFactor& operator=(const CholmodFactor&) = delete;

  bool factorize(const double* values) override;

 private:
  struct Handles;

  Columns columns() const override;

  SparsePattern upper_;
  std::unique_ptr<Handles> handles_;
};

}  // namespace loopflow
