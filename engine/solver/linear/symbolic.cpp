#include "engine/solver/linear/symbolic.hpp"

#include <algorithm>
#include <numeric>

namespace loopflow {
namespace {

/// Builds a pattern from the entries that `for_each_entry` passes, twice, to its argument as (row, column).
template <class Entries>
SparsePattern collect_entries(const SparsePattern& like, Entries for_each_entry) {
  SparsePattern result{std::vector<Index>(like.first.size()), std::vector<Index>(like.rows.size())};
  for_each_entry([&](Index /*row*/, Index column) { ++result.first[column]; });
  std::partial_sum(result.first.begin(), result.first.end(), result.first.begin());
  for_each_entry([&](Index row, Index column) { result.rows[--result.first[column]] = row; });
  return result;
}

}  // namespace

SparsePattern transpose(const SparsePattern& pattern) {
  return collect_entries(pattern, [&](auto entry) {
    for (Index column = pattern.size() - 1; column >= 0; --column) {
      for (const Index row : pattern.column(column)) entry(column, row);
    }
  });
}

SparsePattern permute_to_upper(const SparsePattern& pattern, const std::vector<Index>& position) {
  return collect_entries(pattern, [&](auto entry) {
    for (Index column = 0; column < pattern.size(); ++column) {
      for (const Index row : pattern.column(column)) {
        entry(std::min(position[row], position[column]), std::max(position[row], position[column]));
      }
    }
  });
}

std::vector<Index> invert_permutation(const std::vector<Index>& permutation) {
  std::vector<Index> inverse(permutation.size());
  for (std::size_t i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = static_cast<Index>(i);
  return inverse;
}

// Row k of the factor consists of the tree's paths from the entries of the matrix's column k up to k.
EliminationTree::EliminationTree(const SparsePattern& upper) : parent(upper.size(), no_index), below(upper.size()) {
  std::vector<Index> last_row(upper.size(), no_index);
  for (Index row = 0; row < upper.size(); ++row) {
    last_row[row] = row;
    for (Index column : upper.column(row)) {
      for (; last_row[column] != row; column = parent[column]) {
        if (parent[column] == no_index) parent[column] = row;
        ++below[column];
        last_row[column] = row;
      }
    }
  }
}

}  // namespace loopflow
