#pragma once

#include <memory>
#include <vector>

#include "engine/solver/linear/backend.hpp"

namespace loopflow {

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
