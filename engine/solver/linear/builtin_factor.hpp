#pragma once

#include <vector>

#include "engine/solver/linear/core_factor.hpp"

namespace loopflow {

/// A left-looking factorisation. Consecutive columns with the same rows form a supernode, whose update of a later
/// column is summed densely and scattered once.
class BuiltinFactor final : public CoreFactor {
 public:
  /// `upper` has the upper triangle with its diagonal.
  explicit BuiltinFactor(const SparsePattern& upper);

  bool factorize(const double* values) override;

 private:
  /// The part of a supernode that lies left of a column which it updates.
  struct Panel {
    Index first_column;
    Index end_column;
    /// How many of its rows lie at or below that column.
    Index height;
  };

  Columns columns() const override;
  void list_panels();
  void subtract(const Panel& panel);

  SparsePattern factor_;
  std::vector<double> values_;
  /// Where each entry of the matrix lies in the factor.
  std::vector<Index> places_;
  std::vector<Index> first_panel_;
  std::vector<Panel> panels_;
  /// By row, what has been taken off the column that is being worked on.
  std::vector<double> taken_;
  std::vector<double> panel_sum_;
};

}  // namespace loopflow
