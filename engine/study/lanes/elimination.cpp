#include "engine/study/lanes/elimination.hpp"

#include <algorithm>

#include "engine/model/error_codes.hpp"
#include "engine/solver/linear/backend.hpp"
#include "engine/solver/linear/symbolic.hpp"

namespace loopflow {

Elimination::Elimination(const SparsePattern& upper) {
  constexpr Index longest_sorted_column = 20;
  constexpr std::int64_t most_updates = 20'000'000;
  if (upper.size() == 0) return;
  position = invert_permutation(minimum_degree_order(upper, upper.size()));
  const EliminationTree tree(permute_to_upper(upper, position));
  std::int64_t update_count = 0;
  for (const std::int64_t below : tree.below) update_count += below * (below - 1) / 2;
  require(update_count <= most_updates, errc::out_of_memory);

  const std::vector<Index> order = schedule_columns(tree, core_columns(tree, longest_sorted_column, 0)).order;
  const std::vector<Index> moved = invert_permutation(order);
  for (Index& place : position) place = moved[place];
  std::vector<Index> parent;
  parent.reserve(order.size());
  for (const Index column : order)
    parent.push_back(tree.parent[column] == no_index ? no_index : moved[tree.parent[column]]);
  columns = factor_columns(transpose(permute_to_upper(upper, position)), parent);

  updates.reserve(update_count);
  for (Index column = 0; column < columns.size(); ++column) {
    const std::span<const Index> rows = columns.column(column);
    for (std::size_t i = 1; i < rows.size(); ++i) {
      for (std::size_t j = i + 1; j < rows.size(); ++j) updates.push_back(entry(rows[i], rows[j]));
    }
  }
}

Index Elimination::entry(Index first, Index second) const {
  const auto [column, row] = std::minmax(first, second);
  const std::span<const Index> rows = columns.column(column);
  return columns.first[column] + static_cast<Index>(std::lower_bound(rows.begin(), rows.end(), row) - rows.begin());
}

}  // namespace loopflow
