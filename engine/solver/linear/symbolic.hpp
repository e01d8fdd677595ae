#pragma once

// The structure of a sparse LDL' factor.

#include <cstdint>
#include <vector>

#include "engine/solver/linear/sparse_pattern.hpp"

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

/// Those that eliminating a column takes.
constexpr std::int64_t multiply_adds(std::int64_t entries_below) { return entries_below * (entries_below + 1) / 2; }

/// Marks the columns with more than `thin_limit` below the diagonal, then the next largest until they have
/// `least_share` of the multiply-adds, and all that depend on these.
std::vector<char> core_columns(const EliminationTree& tree, Index thin_limit, double least_share);

struct Schedule {
  std::vector<Index> order;
  Index thin_count = 0;
};

/// An order with the same fill that has the thin columns before the core. Within a window small enough for the cache
/// they go by height in the tree, so that neighbours are independent, and then by size, so that branches are
/// predictable.
Schedule schedule_columns(const EliminationTree& tree, const std::vector<char>& in_core);

/// Gathers a column's rows without repeats.
class ColumnMerger {
 public:
  ColumnMerger(SparsePattern& pattern, Index size) : pattern_(pattern), last_column_(size, no_index) {}

  void add(Index row) {
    if (last_column_[row] == pattern_.size()) return;
    last_column_[row] = pattern_.size();
    pattern_.rows.push_back(row);
  }

 private:
  SparsePattern& pattern_;
  std::vector<Index> last_column_;
};

/// The factor's first columns, one for each element of `parent`, and each from its diagonal down.
SparsePattern factor_columns(const SparsePattern& lower, const std::vector<Index>& parent);

}  // namespace loopflow
