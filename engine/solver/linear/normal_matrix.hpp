#pragma once

// Newton's step has the same form in loop space and in node space: (A' W A) x = A' r, where A has entries of 1 and -1,
// a row for each branch and a column for each unknown, and W is diagonal.

#include <vector>

#include "engine/model/team.hpp"
#include "engine/solver/linear/branch_term.hpp"
#include "engine/solver/linear/row_groups.hpp"
#include "engine/solver/linear/sparse_ldl.hpp"
#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// The upper triangle of A' A, without its diagonal, from A by columns and by rows.
SparsePattern normal_pattern(const CycleBasis& columns, const CycleBasis& rows);

/// Sums A' W A into a SparseLdl, from lists that are made once.
class NormalMatrix {
 public:
  NormalMatrix() = default;
  /// The matrix must have been made for `pattern`, which may have further columns.
  NormalMatrix(const CycleBasis& columns, const CycleBasis& rows, const SparsePattern& pattern, const SparseLdl& matrix,
               Team team);

  /// `terms` is indexed by the codes of arcs: the reversed one has the same weight and the opposite value. It
  /// overwrites all of `values`, and the positions of A's columns in `right_side`.
  void assemble(const BranchTerm* terms, std::vector<double>& values, double* right_side) const;
  void assemble_right_side(const BranchTerm* terms, double* right_side) const;

 private:
  /// The sums of some columns that lie close together, whose terms stay in the cache from one group to the next.
  struct Window {
    /// The diagonal's entry and the position of each unknown.
    RowGroups<2> diagonals;
    /// The branches that two columns have with the same sign, and with opposite signs.
    RowGroups<1> agreeing;
    RowGroups<1> opposed;
  };

  Team team_;
  std::vector<Window> windows_;
};

}  // namespace loopflow
