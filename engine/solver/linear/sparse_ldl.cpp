#include "engine/solver/linear/sparse_ldl.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>
#include <utility>

#include "engine/model/compiler.hpp"
#include "engine/solver/linear/backend.hpp"
#include "engine/solver/linear/builtin_factor.hpp"
#include "engine/solver/linear/symbolic.hpp"

namespace loopflow {
namespace {

constexpr Index max_thin_entries = 20;

/// Calls `function` with `count` as a compile-time constant, so that its loops unroll.
template <Index Count = 0, class Function>
void with_constant(Index count, Function function) {
  if (count == Count) return function(std::integral_constant<Index, Count>());
  if constexpr (Count < max_thin_entries) with_constant<Count + 1>(count, function);
}

std::vector<char> core_for(const EliminationTree& tree, FactorKind kind) {
  constexpr double least_cholmod_share = 0.5;
  std::vector<char> in_core =
      core_columns(tree, max_thin_entries, kind == FactorKind::builtin ? 0 : least_cholmod_share);
  if (kind == FactorKind::cholmod) std::fill(in_core.begin(), in_core.end(), 1);
  return in_core;
}

}  // namespace

SparseLdl::SparseLdl(const SparsePattern& upper, const Multipliers& multipliers, FactorKind kind)
    : position_(invert_permutation(elimination_order(upper, multipliers))) {
  if (!has_cholmod()) kind = FactorKind::builtin;
  const EliminationTree tree(permute_to_upper(upper, position_));
  const Schedule schedule = schedule_columns(tree, core_for(tree, kind));
  const std::vector<Index> moved = invert_permutation(schedule.order);
  for (Index& position : position_) position = moved[position];

  std::vector<Index> thin_parent;
  std::vector<Index> core_below;
  std::int64_t all_work = 0;
  std::int64_t core_work = 0;
  for (const Index column : schedule.order) {
    all_work += multiply_adds(tree.below[column]);
    factor_nonzeros_ += tree.below[column] + 1;
    if (moved[column] >= schedule.thin_count) {
      core_work += multiply_adds(tree.below[column]);
      core_below.push_back(tree.below[column]);
      continue;
    }
    thin_parent.push_back(tree.parent[column] == no_index ? no_index : moved[tree.parent[column]]);
    if (batches_.empty() || batches_.back().below != tree.below[column]) batches_.push_back({tree.below[column], 0});
    ++batches_.back().columns;
  }
  if (all_work > 0)
    cholmod_share_ = kind == FactorKind::builtin ? 0 : static_cast<double>(core_work) / static_cast<double>(all_work);

  const SparsePattern lower = transpose(permute_to_upper(upper, position_));
  thin_ = factor_columns(lower, thin_parent);
  analyse_core(lower, core_below, kind);
  updates_.reserve(all_work - core_work);
  list_updates();
  values_.resize(thin_.rows.size() + core_.rows.size());
}

// The core holds the matrix's entries and a clique for each thin column whose parent is in it.
void SparseLdl::analyse_core(const SparsePattern& lower, const std::vector<Index>& below, FactorKind kind) {
  const Index offset = thin_.size();
  const auto size = static_cast<Index>(below.size());
  std::vector<std::vector<std::span<const Index>>> cliques(size);
  for (Index column = 0; column < offset; ++column) {
    const std::span<const Index> rows = thin_.column(column).subspan(1);
    if (rows.empty() || rows.front() < offset) continue;
    for (std::size_t i = 0; i + 1 < rows.size(); ++i) cliques[rows[i] - offset].push_back(rows.subspan(i + 1));
  }
  SparsePattern core_lower;
  ColumnMerger merger(core_lower, size);
  std::vector<Index> counts;
  for (Index column = 0; column < size; ++column) {
    merger.add(column);
    for (const Index row : lower.column(offset + column)) merger.add(row - offset);
    for (const std::span<const Index> rows : cliques[column]) {
      for (const Index row : rows) merger.add(row - offset);
    }
    core_lower.end_column();
    counts.push_back(below[column] + 1);
  }
  core_ = transpose(core_lower);
  if (kind == FactorKind::builtin) {
    core_factor_ = std::make_unique<BuiltinFactor>(core_);
  } else {
    core_factor_ = make_cholmod_factor(core_, counts);
  }
}

void SparseLdl::list_updates() {
  for (Index column = 0; column < thin_.size(); ++column) {
    const std::span<const Index> rows = thin_.column(column);
    for (std::size_t i = 1; i < rows.size(); ++i) {
      for (std::size_t j = i; j < rows.size(); ++j) updates_.push_back(entry_at(rows[j], rows[i]));
    }
  }
}

Index SparseLdl::entry_at(Index row, Index column) const {
  if (row < column) std::swap(row, column);
  const Index offset = thin_.size();
  if (column < offset) {
    Index at = thin_.first[column];
    while (thin_.rows[at] != row) ++at;
    return at;
  }
  const std::span<const Index> rows = core_.column(row - offset);
  const auto found = std::lower_bound(rows.begin(), rows.end(), column - offset) - rows.begin();
  return thin_.first.back() + core_.first[row - offset] + static_cast<Index>(found);
}

// A thin column ends up as the inverse of its pivot, followed by its part of L.
template <bool CarriesRightSide>
bool SparseLdl::eliminate(double* x) {
  double* const values = values_.data();
  double* column = values;
  double* unknown = x;
  const Index* update = updates_.data();
  const Index* rows = thin_.rows.data();
  double inverse_sum = 0;
  double least_pivot = 1;
  for (const Batch& batch : batches_) {
    with_constant(batch.below, [&](auto constant) {
      constexpr Index below = constant();
      for (Index left = batch.columns; left > 0; --left, column += below + 1, rows += below + 1) {
        least_pivot = std::min(column[0], least_pivot);
        const double inverse = column[0] = 1 / column[0];
        inverse_sum += inverse;
        std::array<double, below> entries;
        std::copy_n(column + 1, below, entries.begin());
        double known = 0;
        if constexpr (CarriesRightSide) {
          known = *unknown;
          *unknown++ = known * inverse;
        }
        LOOPFLOW_UNROLL(20)
        for (Index i = 0; i < below; ++i) {
          const double multiplier = column[i + 1] = entries[i] * inverse;
          if constexpr (CarriesRightSide) x[rows[i + 1]] -= multiplier * known;
          LOOPFLOW_UNROLL(20)
          for (Index j = i; j < below; ++j) values[*update++] -= multiplier * entries[j];
        }
      }
    });
  }
  least_thin_pivot_ = least_pivot;
  return std::isfinite(inverse_sum) && core_factor_->factorize(column);
}

bool SparseLdl::factorize() { return eliminate<false>(nullptr); }

bool SparseLdl::factorize_and_start(std::vector<double>& x) { return eliminate<true>(x.data()); }

bool SparseLdl::is_positive_definite() const { return least_thin_pivot_ > 0 && core_factor_->has_positive_pivots(); }

void SparseLdl::solve(std::vector<double>& x) const {
  double* const all = x.data();
  double* unknown = all;
  const double* column = values_.data();
  const Index* rows = thin_.rows.data();
  for (const Batch& batch : batches_) {
    with_constant(batch.below, [&](auto constant) {
      constexpr Index below = constant();
      for (Index left = batch.columns; left > 0; --left, column += below + 1, rows += below + 1) {
        const double known = *unknown;
        LOOPFLOW_UNROLL(20)
        for (Index i = 1; i <= below; ++i) all[rows[i]] -= column[i] * known;
        *unknown++ = known * column[0];
      }
    });
  }
  finish_solve(x);
}

void SparseLdl::finish_solve(std::vector<double>& x) const {
  const double* const all = x.data();
  double* unknown = x.data() + thin_.size();
  const double* column = values_.data() + thin_.rows.size();
  const Index* rows = thin_.rows.data() + thin_.rows.size();
  core_factor_->solve(unknown);
  for (auto batch = batches_.rbegin(); batch != batches_.rend(); ++batch) {
    with_constant(batch->below, [&](auto constant) {
      constexpr Index below = constant();
      for (Index left = batch->columns; left > 0; --left) {
        column -= below + 1;
        rows -= below + 1;
        double sum = *--unknown;
        LOOPFLOW_UNROLL(20)
        for (Index i = below; i > 0; --i) sum -= column[i] * all[rows[i]];
        *unknown = sum;
      }
    });
  }
}

}  // namespace loopflow
