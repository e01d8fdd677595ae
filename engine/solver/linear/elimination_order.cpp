// A multiplier adds a row to every column from its first neighbour up to itself, so it should go early. But its pivot
// is safe only once its row, over the unknowns eliminated so far, is independent of those of the multipliers before it,
// or else once that row is complete. Bringing the rows to echelon form tells when that is. Their signs are left out:
// what is independent modulo 2 is independent.

#include "engine/solver/linear/elimination_order.hpp"

#include <algorithm>
#include <iterator>
#include <queue>
#include <tuple>

#include "engine/solver/linear/backend.hpp"
#include "engine/solver/linear/symbolic.hpp"

namespace loopflow {
namespace {

struct MultiplierRow {
  Index unknown = no_index;
  /// The ranks of its neighbours that can give it a pivot, rising.
  std::vector<Index> ranks;
  /// The rank after which it is eliminated.
  Index after = no_index;
  bool has_pivot = false;
};

void find_pivots(std::vector<MultiplierRow>& rows) {
  // The row that ends soonest is the pivot, so that adding it to the others makes none of them end later.
  using Key = std::tuple<Index, Index, std::size_t>;
  std::priority_queue<Key, std::vector<Key>, std::greater<>> waiting;
  const auto wait = [&](std::size_t row) {
    if (!rows[row].ranks.empty()) waiting.emplace(rows[row].ranks.front(), rows[row].after, row);
  };
  for (std::size_t row = 0; row < rows.size(); ++row) wait(row);
  std::vector<Index> sum;
  while (!waiting.empty()) {
    MultiplierRow& pivot = rows[std::get<2>(waiting.top())];
    pivot.after = pivot.ranks.front();
    pivot.has_pivot = true;
    for (waiting.pop(); !waiting.empty() && std::get<0>(waiting.top()) == pivot.after;) {
      const std::size_t other = std::get<2>(waiting.top());
      waiting.pop();
      sum.clear();
      std::ranges::set_symmetric_difference(rows[other].ranks, pivot.ranks, std::back_inserter(sum));
      rows[other].ranks = sum;
      wait(other);
    }
  }
}

}  // namespace

std::vector<Index> elimination_order(const SparsePattern& upper, const Multipliers& multipliers) {
  std::vector<Index> order = minimum_degree_order(upper, multipliers.first);
  std::vector<Index> rank = invert_permutation(order);
  std::vector<MultiplierRow> rows;
  for (Index unknown = multipliers.first; unknown < upper.size(); ++unknown) {
    MultiplierRow& row = rows.emplace_back(MultiplierRow{unknown});
    for (const Index neighbour : upper.column(unknown)) {
      row.after = std::max(row.after, rank[neighbour]);
      if (multipliers.stiff.empty() || multipliers.stiff[neighbour] == 0) row.ranks.push_back(rank[neighbour]);
    }
    std::sort(row.ranks.begin(), row.ranks.end());
  }
  find_pivots(rows);

  for (const MultiplierRow& row : rows) rank.push_back(row.after);
  std::ranges::stable_sort(rows, {}, [](const MultiplierRow& row) { return std::pair(row.after, !row.has_pivot); });
  for (const MultiplierRow& row : rows) order.push_back(row.unknown);
  std::inplace_merge(order.begin(), order.begin() + multipliers.first, order.end(),
                     [&](Index first, Index second) { return rank[first] < rank[second]; });
  return order;
}

}  // namespace loopflow
