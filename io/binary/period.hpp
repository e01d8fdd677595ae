#pragma once

#include <span>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

constexpr bool is_node_field(Field field) { return field <= Field::quality; }

/// The results at one reporting time, in the model's own units, laid out as in the binary file.
class Period {
 public:
  Period() = default;
  Period(Index node_count, Index link_count)
      : nodes_(node_count), links_(link_count), values_(node_fields * nodes_ + link_fields * links_) {}

  /// A value for each node (demand to quality) or link (flow to friction). Not for elevation, length or diameter.
  std::span<float> operator[](Field field) { return {values_.data() + offset(field), count(field)}; }
  std::span<const float> operator[](Field field) const { return {values_.data() + offset(field), count(field)}; }
  std::span<float> values() { return values_; }
  std::span<const float> values() const { return values_; }

  Seconds time = 0;

  static constexpr std::size_t node_fields = 4;
  static constexpr std::size_t link_fields = 8;

 private:
  std::size_t count(Field field) const { return is_node_field(field) ? nodes_ : links_; }
  std::size_t offset(Field field) const {
    const auto after = [field](Field first) {
      return static_cast<std::size_t>(field) - static_cast<std::size_t>(first);
    };
    return is_node_field(field) ? after(Field::demand) * nodes_ : node_fields * nodes_ + after(Field::flow) * links_;
  }

  std::size_t nodes_ = 0;
  std::size_t links_ = 0;
  std::vector<float> values_;
};

class PeriodConsumer {
 public:
  virtual ~PeriodConsumer() = default;
  /// The period is valid only during the call.
  virtual void on_period(const Period& period) = 0;
};

}  // namespace loopflow
