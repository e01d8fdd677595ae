#include "io/binary/statistic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace loopflow {

PeriodStatistic::PeriodStatistic(const Network& network, Statistic statistic)
    : statistic_(statistic), sample_(network.node_count(), network.link_count()) {
  const std::size_t size = sample_.values().size();
  if (statistic == Statistic::average) {
    sum_.resize(size);
  } else {
    lowest_.resize(size, std::numeric_limits<float>::max());
    highest_.resize(size, std::numeric_limits<float>::lowest());
  }
}

void PeriodStatistic::on_period(const Period& period) {
  ++count_;
  sample_ = period;
  for (float& flow : sample_[Field::flow]) flow = std::abs(flow);
  for (float& status : sample_[Field::status]) status = status >= static_cast<float>(LinkStatus::open) ? 1 : 0;
  const std::span<const float> values = sample_.values();
  for (std::size_t i = 0; i < sum_.size(); ++i) sum_[i] += values[i];
  for (std::size_t i = 0; i < lowest_.size(); ++i) {
    lowest_[i] = std::min(lowest_[i], values[i]);
    highest_[i] = std::max(highest_[i], values[i]);
  }
}

float PeriodStatistic::value(std::size_t index) const {
  if (statistic_ == Statistic::average) return static_cast<float>(sum_[index] / count_);
  if (statistic_ == Statistic::range) return highest_[index] - lowest_[index];
  return statistic_ == Statistic::minimum ? lowest_[index] : highest_[index];
}

Period PeriodStatistic::result() const {
  Period period = sample_;
  const std::span<float> values = period.values();
  for (std::size_t i = 0; count_ > 0 && i < values.size(); ++i) values[i] = value(i);
  for (float& status : period[Field::status]) {
    status = static_cast<float>(status < 0.5 ? LinkStatus::closed : LinkStatus::open);
  }
  return period;
}

}  // namespace loopflow
