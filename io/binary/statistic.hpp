#pragma once

#include <vector>

#include "io/binary/period.hpp"

namespace loopflow {

/// Reduces a run's periods to one: their mean, minimum, maximum or range. A flow counts by its size, and a link is open
/// if the statistic of 1 for open and 0 for closed reaches a half.
class PeriodStatistic : public PeriodConsumer {
 public:
  PeriodStatistic(const Network& network, Statistic statistic);

  void on_period(const Period& period) override;
  Period result() const;

 private:
  float value(std::size_t index) const;

  Statistic statistic_;
  int count_ = 0;
  Period sample_;
  std::vector<double> sum_;
  std::vector<float> lowest_;
  std::vector<float> highest_;
};

}  // namespace loopflow
