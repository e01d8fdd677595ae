#include "engine/solver/linear/symbolic.hpp"

#include <algorithm>
#include <cmath>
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

/// A stable counting sort.
std::vector<Index> sorted_by(const std::vector<Index>& items, const std::vector<Index>& key) {
  Index largest = 0;
  for (const Index item : items) largest = std::max(largest, key[item]);
  std::vector<Index> next(largest + 1);
  for (const Index item : items) ++next[key[item]];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
  std::vector<Index> sorted(items.size());
  for (const Index item : items) sorted[next[key[item]]++] = item;
  return sorted;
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

std::vector<char> core_columns(const EliminationTree& tree, Index thin_limit, double least_share) {
  const auto size = static_cast<Index>(tree.parent.size());
  // A column's rank is the size of the largest that it depends on, so no parent ranks lower than its child.
  std::vector<Index> rank(size);
  std::vector<std::int64_t> work_of_rank(thin_limit + 2);
  for (Index column = 0; column < size; ++column) {
    rank[column] = std::max(rank[column], std::min(tree.below[column], thin_limit + 1));
    work_of_rank[rank[column]] += multiply_adds(tree.below[column]);
    const Index parent = tree.parent[column];
    if (parent != no_index) rank[parent] = std::max(rank[parent], rank[column]);
  }
  const auto total = static_cast<double>(std::reduce(work_of_rank.begin(), work_of_rank.end()));
  auto missing = static_cast<std::int64_t>(std::ceil(least_share * total)) - work_of_rank.back();
  Index shared_rank = thin_limit;
  while (missing > work_of_rank[shared_rank]) missing -= work_of_rank[shared_rank--];

  std::vector<char> in_core(size);
  for (Index column = size - 1; column >= 0; --column) {
    const bool is_needed = rank[column] == shared_rank && missing > 0;
    if (is_needed) missing -= multiply_adds(tree.below[column]);
    in_core[column] = static_cast<char>(is_needed || rank[column] > shared_rank);
  }
  return in_core;
}

Schedule schedule_columns(const EliminationTree& tree, const std::vector<char>& in_core) {
  constexpr Index window = 8192;
  const auto size = static_cast<Index>(tree.parent.size());
  std::vector<Index> height(size);
  Schedule schedule;
  schedule.order.reserve(size);
  std::vector<Index> listed;
  for (const char is_core : {0, 1}) {
    schedule.thin_count = static_cast<Index>(schedule.order.size());
    for (Index first = 0; first < size; first += window) {
      listed.clear();
      for (Index column = first; column < std::min(first + window, size); ++column) {
        if (in_core[column] != is_core) continue;
        listed.push_back(column);
        const Index parent = tree.parent[column];
        if (parent != no_index && is_core == 0) height[parent] = std::max(height[parent], height[column] + 1);
      }
      if (is_core == 0) listed = sorted_by(sorted_by(listed, tree.below), height);
      schedule.order.insert(schedule.order.end(), listed.begin(), listed.end());
    }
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
