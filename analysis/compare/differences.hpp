#pragma once

// The statistics of one quantity's differences, gathered in constant memory.

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

/// One value in both runs.
struct ValuePair {
  Index element = no_index;
  Seconds time = 0;
  float first = 0;
  float second = 0;
  /// Infinite if only one of the two is a finite number. For a status, 1 if they differ.
  double difference = 0;
  bool beyond_tolerance = false;
};

struct QuantityDifferences {
  Field field = Field::head;
  std::int64_t compared = 0;
  std::int64_t unequal = 0;
  std::int64_t beyond_tolerance = 0;
  /// Values that mean nothing, and are in none of the other figures.
  std::int64_t left_out = 0;
  double largest = 0;
  double mean = 0;
  /// At most 1% too high.
  double percentile_99 = 0;
  /// The worst value of each of the worst elements: those beyond their tolerance first, then by size.
  std::vector<ValuePair> worst;
  /// The largest difference of the first period that has one beyond its tolerance.
  std::optional<ValuePair> first_beyond;
  bool agrees = true;
};

class DifferenceTally {
 public:
  static constexpr std::size_t worst_count = 10;

  explicit DifferenceTally(Field field);

  Field field() const { return totals_.field; }
  /// Pairs must come in the order of their times.
  void add(const ValuePair& pair);
  void leave_out() { ++totals_.left_out; }
  /// The quantity agrees if no more than `outlier_share` of its values are beyond their tolerance.
  QuantityDifferences result(double outlier_share) const;

 private:
  void rank(const ValuePair& pair);

  QuantityDifferences totals_;
  double sum_ = 0;
  /// Of the unequal pairs, by the leading bits of the difference as a float.
  std::vector<std::int64_t> histogram_;
};

}  // namespace loopflow
