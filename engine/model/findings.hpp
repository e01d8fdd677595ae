#pragma once

// Where a run meets one of EPANET's faults or habits, and whether it was corrected. docs/departures.md describes each.

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// They are grouped by what a finding's element is.
enum class Topic : std::uint8_t {
  // About a node.
  tank_volume,
  tank_limit,
  missed_limit,
  tank_rounding,
  tank_chatter,
  tank_swing,
  kept_swing,
  time_step,
  float_valve,
  falling_volume_curve,
  exchanged_volume_curve,
  emitter_backflow,
  unsupplied_demand,
  stagnant_junction,
  reservoir_source,
  layered_tank,
  // About a link.
  speed_pattern,
  pump_at_tank,
  reversed_pbv,
  pcv_setting,
  check_valve_volume,
  // About a pattern.
  pattern_start,
  // About no one element.
  fractional_order,
  rule_time,
};

enum class TopicElement : std::uint8_t { node, link, pattern, none };

constexpr TopicElement element_of(Topic topic) {
  if (topic < Topic::speed_pattern) return TopicElement::node;
  if (topic < Topic::pattern_start) return TopicElement::link;
  return topic == Topic::pattern_start ? TopicElement::pattern : TopicElement::none;
}

struct Finding {
  Topic topic = Topic::tank_volume;
  Seconds time = 0;
  Index element = no_index;
  /// The result departs from EPANET's. Otherwise it is EPANET's, and suspect.
  bool corrected = false;
};

inline std::int64_t count_corrected(const std::vector<Finding>& findings) {
  return std::count_if(findings.begin(), findings.end(), [](const Finding& one) { return one.corrected; });
}

/// Keeps the first finding on each topic and element, so that it does not grow with the duration.
class FindingLog {
 public:
  bool has(Topic topic, Index element) const { return seen_.contains({topic, element}); }
  void add(const Finding& finding) {
    if (seen_.insert({finding.topic, finding.element}).second) findings_.push_back(finding);
  }

  /// In the order in which they were made.
  const std::vector<Finding>& findings() const { return findings_; }
  /// Hands over the findings so far. They are still not made a second time.
  std::vector<Finding> take() { return std::exchange(findings_, {}); }

 private:
  std::set<std::pair<Topic, Index>> seen_;
  std::vector<Finding> findings_;
};

}  // namespace loopflow
