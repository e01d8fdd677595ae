#include "engine/solver/linear/normal_matrix.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/model/compiler.hpp"
#include "engine/model/error_codes.hpp"
#include "engine/topology/short_basis.hpp"

namespace loopflow {
namespace {

constexpr Index columns_in_window = 4096;

std::vector<Index> columns_by_position(const SparseLdl& matrix, Index columns, Index unknowns) {
  std::vector<Index> column_at(unknowns, no_index);
  for (Index column = 0; column < columns; ++column) column_at[matrix.position(column)] = column;
  std::erase(column_at, no_index);
  return column_at;
}

}  // namespace

SparsePattern normal_pattern(const CycleBasis& columns, const CycleBasis& rows) {
  constexpr std::int64_t max_terms = 500'000'000;
  if (overlap_of(columns, rows.size()) > max_terms)
    throw Error(errc::out_of_memory, "the loops of this basis overlap too much");

  SparsePattern pattern;
  pattern.first.reserve(columns.size() + 1);
  std::vector<Index> last_column(columns.size(), no_index);
  for (Index column = 0; column < columns.size(); ++column) {
    for (const Arc arc : columns.loop(column)) {
      for (const Arc other : rows.loop(arc.edge())) {
        if (other.edge() == column) break;
        if (std::exchange(last_column[other.edge()], column) != column) pattern.rows.push_back(other.edge());
      }
    }
    std::sort(pattern.rows.begin() + pattern.first.back(), pattern.rows.end());
    pattern.end_column();
  }
  return pattern;
}

NormalMatrix::NormalMatrix(const CycleBasis& columns, const CycleBasis& rows, const SparsePattern& pattern,
                           const SparseLdl& matrix, Team team)
    : team_(team) {
  std::vector<std::size_t> list_of(columns.size());
  // For each entry of a column, the agreeing branches and then the opposed ones.
  std::vector<std::vector<Index>> lists;
  std::vector<Index> own;
  const std::vector<Index> in_order = columns_by_position(matrix, columns.size(), pattern.size());
  for (Index at = 0; at < columns.size(); ++at) {
    const Index column = in_order[at];
    Window& window = at % columns_in_window == 0 ? windows_.emplace_back() : windows_.back();
    const std::span<const Index> others = pattern.column(column);
    if (lists.size() < 2 * others.size()) lists.resize(2 * others.size());
    for (std::size_t i = 0; i < others.size(); ++i) list_of[others[i]] = 2 * i;
    own.clear();
    for (const Arc arc : columns.loop(column)) {
      own.push_back(arc.code());
      for (const Arc other : rows.loop(arc.edge())) {
        if (other.edge() == column) break;
        lists[list_of[other.edge()] + (arc.reversed() == other.reversed() ? 0 : 1)].push_back(arc.code());
      }
    }
    window.diagonals.add({matrix.entry(column, column), matrix.position(column)}, own);
    for (std::size_t i = 0; i < others.size(); ++i) {
      const Index entry = matrix.entry(others[i], column);
      window.agreeing.add({entry}, lists[2 * i]);
      window.opposed.add({entry}, lists[2 * i + 1]);
      lists[2 * i].clear();
      lists[2 * i + 1].clear();
    }
  }
}

void NormalMatrix::assemble(const BranchTerm* terms, std::vector<double>& values, double* right_side) const {
  double* const entries = values.data();
  team_.for_ranges(values.size(), [=](Index first, Index end) { std::fill(entries + first, entries + end, 0.0); });
  const auto weight_of = [terms](Index code) { return terms[code].weight; };
  team_.for_parts(static_cast<Index>(windows_.size()), [&](Index part) {
    const Window& window = windows_[part];
    window.opposed.for_each([=](const Index* entry, const Index* codes, auto length) {
      entries[*entry] = -sum_of_terms(codes, length, weight_of);
    });
    window.agreeing.for_each([=](const Index* entry, const Index* codes, auto length) {
      entries[*entry] += sum_of_terms(codes, length, weight_of);
    });
    window.diagonals.for_each([=](const Index* targets, const Index* codes, auto length) {
      const DoublePair sum =
          sum_of_terms(codes, length, [terms](Index code) { return std::bit_cast<DoublePair>(terms[code]); });
      entries[targets[0]] = sum[0];
      right_side[targets[1]] = sum[1];
    });
  });
}

void NormalMatrix::assemble_right_side(const BranchTerm* terms, double* right_side) const {
  for (const Window& window : windows_) {
    window.diagonals.for_each([=](const Index* targets, const Index* codes, auto length) {
      right_side[targets[1]] = sum_of_terms(codes, length, [terms](Index code) { return terms[code].value; });
    });
  }
}

}  // namespace loopflow
