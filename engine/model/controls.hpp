#pragma once

// Simple controls and rules.

#include <string>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

enum class Trigger : std::uint8_t { below, above, elapsed_time, clock_time };

struct Control {
  Index link = no_index;
  LinkStatus status = LinkStatus::open;  ///< active when it gives a valve a setting
  double setting = no_setting;           ///< as Link::initial_setting; 1 or 0 when it opens or closes a pump
  Trigger trigger = Trigger::elapsed_time;
  Index node = no_index;
  double head = 0;  ///< ft, the node's elevation included
  Seconds time = 0;
  bool enabled = true;

  bool operator==(const Control&) const = default;
};

enum class RuleObject : std::uint8_t { node = 6, link, system };

enum class RuleVariable : std::uint8_t {
  demand,
  head,
  grade,
  level,
  pressure,
  flow,
  status,
  setting,
  power,
  time,
  clock_time,
  fill_time,
  drain_time,
};

enum class Relation : std::uint8_t { equal, not_equal, at_most, at_least, below, above };

enum class RuleStatus : std::uint8_t { none, open, closed, active };

/// Rules keep their values in the model's own units, in which their tolerance is defined. Times are in seconds.
struct Premise {
  bool is_alternative = false;  ///< joined by OR, not AND
  RuleObject object = RuleObject::system;
  Index element = no_index;
  RuleVariable variable = RuleVariable::time;
  Relation relation = Relation::equal;
  RuleStatus status = RuleStatus::none;
  double value = no_setting;

  bool operator==(const Premise&) const = default;
};

struct Action {
  Index link = no_index;
  RuleStatus status = RuleStatus::none;
  double setting = no_setting;

  bool operator==(const Action&) const = default;
};

struct Rule {
  std::string id;
  std::vector<Premise> premises;
  std::vector<Action> then_actions;
  std::vector<Action> else_actions;
  double priority = 0;
  bool enabled = true;

  bool operator==(const Rule&) const = default;
};

}  // namespace loopflow
