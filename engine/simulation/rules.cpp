#include "engine/simulation/rules.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/simulation/demands.hpp"
#include "engine/simulation/operations.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {
namespace {

constexpr double rule_tolerance = 1e-3;

// As in EPANET, the tolerance widens `below` and `above` but narrows `at_most` and `at_least`.
bool compare_values(double value, Relation relation, double limit) {
  switch (relation) {
    case Relation::equal: return std::abs(value - limit) <= rule_tolerance;
    case Relation::not_equal: return std::abs(value - limit) >= rule_tolerance;
    case Relation::below: return value <= limit + rule_tolerance;
    case Relation::at_most: return value <= limit - rule_tolerance;
    case Relation::above: return value >= limit - rule_tolerance;
    case Relation::at_least: break;
  }
  return value >= limit + rule_tolerance;
}

RuleStatus rule_status(LinkStatus status) {
  if (is_closed(status)) return RuleStatus::closed;
  return status == LinkStatus::active ? RuleStatus::active : RuleStatus::open;
}

}  // namespace

RuleEvaluator::RuleEvaluator(const Network& network, HydraulicState& state)
    : network_(network), state_(state), units_(network), solved_at_(state.time) {}

void RuleEvaluator::gather_proposals(Seconds elapsed) {
  elapsed_ = elapsed;
  proposals_.clear();
  for (Index index = 0; index < static_cast<Index>(network_.rules.size()); ++index) {
    const Rule& rule = network_.rules[index];
    if (!rule.enabled) continue;
    for (const Action& action : holds(rule) ? rule.then_actions : rule.else_actions) propose(index, action);
  }
}

bool RuleEvaluator::would_act(Seconds elapsed) {
  gather_proposals(elapsed);
  return std::any_of(proposals_.begin(), proposals_.end(),
                     [this](const Proposal& one) { return changes_link(*one.action); });
}

bool RuleEvaluator::check(Seconds elapsed, SimulationObserver& observer) {
  gather_proposals(elapsed);
  bool changed = false;
  // The order shows only in the report, where EPANET lists the last proposal first.
  for (auto proposal = proposals_.rbegin(); proposal != proposals_.rend(); ++proposal) {
    if (!changes_link(*proposal->action)) continue;
    carry_out(*proposal->action);
    observer.on_rule(state_.time, proposal->rule, proposal->action->link);
    changed = true;
  }
  return changed;
}

// OR binds more tightly than AND.
bool RuleEvaluator::holds(const Rule& rule) {
  bool satisfied = true;
  for (const Premise& premise : rule.premises) {
    if (!premise.is_alternative && !satisfied) return false;
    if (!premise.is_alternative || !satisfied) satisfied = holds(premise);
  }
  return satisfied;
}

bool RuleEvaluator::holds(const Premise& premise) {
  if (premise.variable == RuleVariable::time || premise.variable == RuleVariable::clock_time)
    return time_holds(premise);
  if (premise.status != RuleStatus::none) {
    if (premise.object != RuleObject::link) return false;
    const bool same = rule_status(own_status(state_, premise.element)) == premise.status;
    return premise.relation == (same ? Relation::equal : Relation::not_equal);
  }
  const std::optional<double> value = value_of(premise);
  return value && compare_values(*value, premise.relation, premise.value);
}

bool RuleEvaluator::time_holds(const Premise& premise) const {
  const auto reading = [&](Seconds time) {
    return premise.variable == RuleVariable::time ? time : (time + network_.times.start_clock_time) % seconds_per_day;
  };
  const Seconds first = reading(state_.time - elapsed_ + 1);
  const Seconds now = reading(state_.time);
  const auto moment = static_cast<Seconds>(std::clamp(premise.value, -1e18, 1e18));
  const bool passed = first <= now ? first <= moment && moment <= now : first <= moment || moment <= now;
  switch (premise.relation) {
    case Relation::equal: return passed;
    case Relation::not_equal: return !passed;
    case Relation::below: return now < moment;
    case Relation::at_most: return now <= moment;
    case Relation::above: return now > moment;
    case Relation::at_least: break;
  }
  return now >= moment;
}

std::optional<double> RuleEvaluator::value_of(const Premise& premise) {
  const Index element = premise.element;
  if (premise.object == RuleObject::system) {
    if (!system_demand_) system_demand_ = system_demand(network_, solved_at_);
    return *system_demand_ * units_.flow;
  }
  if (premise.object == RuleObject::link) {
    if (premise.variable == RuleVariable::flow) return std::abs(state_.flow[element]) * units_.flow;
    return premise.variable == RuleVariable::setting ? setting_of(element) : std::nullopt;
  }
  const Node& node = network_.nodes[element];
  const double inflow = state_.outflow[element];
  switch (premise.variable) {
    case RuleVariable::demand: return inflow * units_.flow;
    case RuleVariable::head:
    case RuleVariable::grade: return state_.head[element] * units_.length;
    case RuleVariable::level: return (state_.head[element] - node.elevation) * units_.length;
    case RuleVariable::pressure: return (state_.head[element] - node.elevation) * units_.pressure;
    case RuleVariable::fill_time:
      if (!node.tank || inflow <= negligible_flow) return {};
      return time_to_reach(network_, state_, element, node.tank->max_head);
    case RuleVariable::drain_time:
      if (!node.tank || inflow >= -negligible_flow) return {};
      return time_to_reach(network_, state_, element, node.tank->min_head);
    default: return {};
  }
}

std::optional<double> RuleEvaluator::setting_of(Index link) const {
  const Link& data = network_.links[link];
  if (is_pipe(data.type)) return data.roughness;
  if (data.type == LinkType::gpv) return data.curve + 1;
  if (state_.setting[link] == no_setting) return {};
  return state_.setting[link] * units_.setting(data.type);
}

// Of the rules that act on one link, the first with the highest priority wins.
void RuleEvaluator::propose(Index rule, const Action& action) {
  const auto rival = std::find_if(proposals_.begin(), proposals_.end(),
                                  [&](const Proposal& proposal) { return proposal.action->link == action.link; });
  if (rival == proposals_.end()) {
    proposals_.push_back({rule, &action});
  } else if (network_.rules[rule].priority > network_.rules[rival->rule].priority) {
    *rival = {rule, &action};
  }
}

/// Whether the action opens a closed link or closes an open one.
bool RuleEvaluator::switches(const Action& action) const {
  const LinkStatus status = own_status(state_, action.link);
  // Where rules act at once, opening what the flow has closed would end every step after a second.
  const bool closed = network_.hydraulics.corrected ? status == LinkStatus::closed : is_closed(status);
  return action.status == (closed ? RuleStatus::open : RuleStatus::closed);
}

bool RuleEvaluator::changes_link(const Action& action) const {
  if (switches(action)) return true;
  const LinkType type = network_.links[action.link].type;
  return action.setting != no_setting && has_setting(type) &&
         std::abs(action.setting / units_.setting(type) - state_.setting[action.link]) > rule_tolerance;
}

void RuleEvaluator::carry_out(const Action& action) {
  if (switches(action)) return open_or_close(network_, action.link, action.status == RuleStatus::open, state_);
  change_setting(network_, action.link, action.setting / units_.setting(network_.links[action.link].type), state_);
}

}  // namespace loopflow
