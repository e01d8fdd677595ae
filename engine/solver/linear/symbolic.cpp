#include "engine/solver/linear/symbolic.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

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

Schedule schedule_columns(const EliminationTree& tree, Index max_thin_entries, Index min_core_size) {
  constexpr Index window = 8192;
  const auto size = static_cast<Index>(tree.parent.size());
  std::vector<Index> height(size);
  std::vector<char> in_core(size);
  std::vector<std::pair<std::int64_t, Index>> thin;
  for (Index column = 0; column < size; ++column) {
    const Index parent = tree.parent[column];
    if (tree.below[column] > max_thin_entries || column >= size - min_core_size) in_core[column] = 1;
    if (in_core[column] != 0) {
      if (parent != no_index) in_core[parent] = 1;
      continue;
    }
    if (parent != no_index) height[parent] = std::max(height[parent], height[column] + 1);
    const std::int64_t level = std::int64_t{column / window} * size + height[column];
    thin.emplace_back(level * (max_thin_entries + 1) + tree.below[column], column);
  }
  std::sort(thin.begin(), thin.end());
  Schedule schedule{.thin_count = static_cast<Index>(thin.size())};
  schedule.order.reserve(size);
  for (const auto& keyed : thin) schedule.order.push_back(keyed.second);
  for (Index column = 0; column < size; ++column) {
    if (in_core[column] != 0) schedule.order.push_back(column);
  }
  return schedule;
}

// A column of the factor holds the matrix's entries and those of its children in the tree.
SparsePattern factor_columns(const SparsePattern& lower, const std::vector<Index>& parent) {
  SparsePattern factor;
  const auto count = static_cast<Index>(parent.size());
  std::vector<Index> first_child(count, no_index);
  std::vector<Index> sibling(count, no_index);
  ColumnMerger merger(factor, lower.size());
  for (Index column = 0; column < count; ++column) {
    merger.add(column);
    for (const Index row : lower.column(column)) merger.add(row);
    for (Index child = first_child[column]; child != no_index; child = sibling[child]) {
      for (Index at = factor.first[child] + 1; at < factor.first[child + 1]; ++at) merger.add(factor.rows[at]);
    }
    std::sort(factor.rows.begin() + factor.first.back(), factor.rows.end());
    factor.end_column();
    if (parent[column] != no_index && parent[column] < count) {
      sibling[column] = std::exchange(first_child[parent[column]], column);
    }
  }
  return factor;
}

}  // namespace loopflow
