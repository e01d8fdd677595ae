#pragma once

// The periods that a page shows, and the compact form in which it carries them. web/series.js reads that form.

#include <string>
#include <vector>

#include "io/binary/period.hpp"

namespace loopflow {

/// One field's values, in one run or two.
struct PackedSeries {
  Field field = Field::head;
  /// Values are whole multiples of 10^-decimals.
  int decimals = 0;
  /// In base 64. If the periods are thinned, three more follow them: the lowest, highest and mean values of all.
  std::vector<std::string> runs;
};

struct PackedFrames {
  std::vector<Seconds> times;
  /// One period in so many is kept.
  std::size_t stride = 1;
  std::vector<PackedSeries> series;
};

/// Keeps evenly spaced periods, as many as fit in a bounded memory.
class PageFrames {
 public:
  /// There will be about `period_count` periods.
  PageFrames(const Network& network, std::size_t run_count, std::size_t period_count);

  /// The same period of each run, in the network's order.
  void add(std::span<const Period* const> periods);
  std::size_t period_count() const { return period_count_; }

  /// Thins the periods further until they fit in `budget` bytes, or one is left.
  PackedFrames pack(std::size_t budget) const;

 private:
  /// Of each element, over all periods. A flow counts by its size.
  struct Extremes {
    void add(std::span<const float> values, bool by_size);
    std::vector<float> means() const;

    std::vector<float> lowest;
    std::vector<float> highest;
    std::vector<double> sums;
    std::vector<std::int32_t> counts;
  };

  struct Series {
    Field field = Field::head;
    /// By run, then by period.
    std::vector<std::vector<std::vector<float>>> values;
    /// By run.
    std::vector<Extremes> extremes;
  };

  PackedFrames pack_every(std::size_t step) const;

  std::vector<Series> series_;
  std::vector<Seconds> times_;
  std::size_t stride_ = 1;
  std::size_t period_count_ = 0;
};

}  // namespace loopflow
