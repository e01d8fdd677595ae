#include "engine/solver/linear/builtin_factor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/solver/linear/symbolic.hpp"

namespace loopflow {

BuiltinFactor::BuiltinFactor(const SparsePattern& upper)
    : factor_(factor_columns(transpose(upper), EliminationTree(upper).parent)),
      values_(factor_.rows.size()),
      taken_(upper.size()),
      panel_sum_(upper.size()) {
  std::vector<Index> next(factor_.first);
  places_.reserve(upper.rows.size());
  for (Index row = 0; row < upper.size(); ++row) {
    for (const Index column : upper.column(row)) {
      while (factor_.rows[next[column]] != row) ++next[column];
      places_.push_back(next[column]);
    }
  }
  list_panels();
}

void BuiltinFactor::list_panels() {
  const auto continues_supernode = [&](Index column) {
    const std::span<const Index> before = factor_.column(column - 1);
    return before.size() == factor_.column(column).size() + 1 && before[1] == column;
  };
  const auto for_each_panel = [&](auto take) {
    for (Index first = 0, end = 1; first < factor_.size(); first = end++) {
      while (end < factor_.size() && continues_supernode(end)) ++end;
      const std::span<const Index> rows = factor_.column(first);
      for (Index i = 1; i < std::ssize(rows); ++i) {
        take(rows[i], Panel{first, std::min(end, rows[i]), static_cast<Index>(rows.size()) - i});
      }
    }
  };
  first_panel_.assign(factor_.size() + 1, 0);
  for_each_panel([&](Index column, const Panel& /*panel*/) { ++first_panel_[column]; });
  std::partial_sum(first_panel_.begin(), first_panel_.end(), first_panel_.begin());
  panels_.resize(first_panel_.back());
  for_each_panel([&](Index column, const Panel& panel) { panels_[--first_panel_[column]] = panel; });
}

void BuiltinFactor::subtract(const Panel& panel) {
  const Index height = panel.height;
  const auto tail_of = [&](Index column) { return &values_[factor_.first[column + 1] - height]; };
  const auto weight_of = [&](Index column) { return *tail_of(column) * values_[factor_.first[column]]; };
  const Index* const rows = &factor_.rows[factor_.first[panel.first_column + 1] - height];
  double* const sum = panel_sum_.data();
  Index column = panel.first_column;
  const double* const tail = tail_of(column);
  const double weight = weight_of(column++);
  if (column == panel.end_column) {
    for (Index i = 0; i < height; ++i) taken_[rows[i]] += weight * tail[i];
    return;
  }
  for (Index i = 0; i < height; ++i) sum[i] = weight * tail[i];
  for (; column + 1 < panel.end_column; column += 2) {
    const double* const left = tail_of(column);
    const double* const right = tail_of(column + 1);
    const double left_weight = weight_of(column);
    const double right_weight = weight_of(column + 1);
    for (Index i = 0; i < height; ++i) sum[i] += left_weight * left[i] + right_weight * right[i];
  }
  const double* const last = column < panel.end_column ? tail_of(column) : tail;
  const double last_weight = column < panel.end_column ? weight_of(column) : 0;
  for (Index i = 0; i < height; ++i) taken_[rows[i]] += sum[i] + last_weight * last[i];
}

bool BuiltinFactor::factorize(const double* values) {
  std::fill(values_.begin(), values_.end(), 0.0);
  for (const Index place : places_) values_[place] = *values++;
  double inverse_sum = 0;
  for (Index column = 0; column < factor_.size(); ++column) {
    for (Index at = first_panel_[column]; at < first_panel_[column + 1]; ++at) subtract(panels_[at]);
    const Index diagonal = factor_.first[column];
    const double inverse = 1 / (values_[diagonal] -= std::exchange(taken_[column], 0));
    inverse_sum += inverse;
    for (Index at = diagonal + 1; at < factor_.first[column + 1]; ++at) {
      values_[at] = (values_[at] - std::exchange(taken_[factor_.rows[at]], 0)) * inverse;
    }
  }
  return std::isfinite(inverse_sum);
}

CoreFactor::Columns BuiltinFactor::columns() const {
  return {factor_.size(), factor_.first.data(), factor_.rows.data(), values_.data()};
}

}  // namespace loopflow
