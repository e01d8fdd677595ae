#include "analysis/compare/differences.hpp"

#include <algorithm>
#include <bit>

namespace loopflow {
namespace {

/// Dropping these leaves a float's exponent and 7 bits of its mantissa, so a bin is under 1% wide.
constexpr int bits_below_bin = 16;
constexpr std::size_t bin_count = std::size_t{1} << (31 - bits_below_bin);

bool is_worse(const ValuePair& a, const ValuePair& b) {
  return std::pair(a.beyond_tolerance, a.difference) > std::pair(b.beyond_tolerance, b.difference);
}

}  // namespace

DifferenceTally::DifferenceTally(Field field) : totals_{field}, histogram_(bin_count) {}

void DifferenceTally::add(const ValuePair& pair) {
  ++totals_.compared;
  if (pair.difference == 0) return;
  ++totals_.unequal;
  sum_ += pair.difference;
  totals_.largest = std::max(totals_.largest, pair.difference);
  ++histogram_[std::bit_cast<std::uint32_t>(static_cast<float>(pair.difference)) >> bits_below_bin];
  rank(pair);
  if (!pair.beyond_tolerance) return;
  ++totals_.beyond_tolerance;
  std::optional<ValuePair>& first = totals_.first_beyond;
  if (!first || (first->time == pair.time && is_worse(pair, *first))) first = pair;
}

void DifferenceTally::rank(const ValuePair& pair) {
  std::vector<ValuePair>& worst = totals_.worst;
  if (worst.size() == worst_count && !is_worse(pair, worst.back())) return;
  const auto listed =
      std::find_if(worst.begin(), worst.end(), [&](const ValuePair& one) { return one.element == pair.element; });
  if (listed != worst.end()) {
    if (!is_worse(pair, *listed)) return;
    worst.erase(listed);
  }
  worst.insert(std::upper_bound(worst.begin(), worst.end(), pair, is_worse), pair);
  if (worst.size() > worst_count) worst.pop_back();
}

QuantityDifferences DifferenceTally::result(double outlier_share) const {
  QuantityDifferences result = totals_;
  if (result.compared == 0) return result;
  const auto count = static_cast<double>(result.compared);
  result.mean = sum_ / count;
  result.agrees = static_cast<double>(result.beyond_tolerance) <= outlier_share * count;
  std::int64_t above = 0;
  for (std::uint32_t bin = bin_count; bin-- > 0;) {
    above += histogram_[bin];
    if (above <= result.compared / 100) continue;
    const double upper_edge = std::bit_cast<float>(((bin + 1) << bits_below_bin) - 1);
    result.percentile_99 = upper_edge < result.largest ? upper_edge : result.largest;
    break;
  }
  return result;
}

}  // namespace loopflow
