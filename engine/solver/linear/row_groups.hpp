#pragma once

#include <array>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// The rows of a fixed sparse product, each as `Targets` indices for its results and then those of its terms. They are
/// grouped by length, which makes the branches predictable and lets several sums overlap in time.
template <std::size_t Targets>
class RowGroups {
 public:
  void add(const std::array<Index, Targets>& targets, std::span<const Index> terms) {
    if (terms.empty()) return;
    if (groups_.size() < terms.size()) groups_.resize(terms.size());
    std::vector<Index>& group = groups_[terms.size() - 1];
    for (const Index target : targets) group.push_back(target);
    for (const Index term : terms) group.push_back(term);
  }

  /// Calls `sum(targets, terms, length)` for each row. A short row's length is a compile-time constant.
  template <class Sum>
  void for_each(Sum sum) const {
    for_short_rows(sum, std::make_index_sequence<longest_unrolled>());
    for (std::size_t length = longest_unrolled + 1; length <= groups_.size(); ++length) for_rows_of(length, sum);
  }

 private:
  static constexpr std::size_t longest_unrolled = 10;

  template <class Sum, std::size_t... Shorter>
  void for_short_rows(Sum sum, std::index_sequence<Shorter...> /*lengths*/) const {
    (for_rows_of(std::integral_constant<std::size_t, Shorter + 1>(), sum), ...);
  }

  template <class Length, class Sum>
  void for_rows_of(Length length, Sum sum) const {
    if (length > groups_.size()) return;
    const std::vector<Index>& group = groups_[length - 1];
    const Index* const end = group.data() + group.size();
    for (const Index* row = group.data(); row != end; row += Targets + length) sum(row, row + Targets, length);
  }

  std::vector<std::vector<Index>> groups_;
};

/// The sum of `value_of` over at least one term, in two parts that overlap in time.
template <class Length, class Value>
auto sum_of_terms(const Index* terms, Length length, Value value_of) {
  auto sum = value_of(terms[0]);
  if (length == 1) return sum;
  auto other = value_of(terms[1]);
  std::size_t at = 2;
  for (; at + 1 < length; at += 2) {
    sum += value_of(terms[at]);
    other += value_of(terms[at + 1]);
  }
  if (at < length) sum += value_of(terms[at]);
  return sum += other;
}

}  // namespace loopflow
