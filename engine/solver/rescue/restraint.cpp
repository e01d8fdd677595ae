#include "engine/solver/rescue/restraint.hpp"

#include <algorithm>

#include "engine/laws/link_law.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {

bool is_shut(const Network& network, const HydraulicState& state, Index link) {
  const LinkType type = network.links[link].type;
  if (type == LinkType::pump && state.setting[link] <= 0) return true;
  return state.status[link] == LinkStatus::closed && type != LinkType::check_valve_pipe &&
         !regulates_pressure(type, state.setting[link]);
}

Restraint restraint_of(const Network& network, const HydraulicState& state, Index link) {
  if (is_shut(network, state, link)) return {0, 0};
  if (state.is_throttled(link)) return {state.throttled_flow[link], state.throttled_flow[link]};
  const Link& data = network.links[link];
  const double setting = state.setting[link];
  Restraint restraint;
  if (data.type == LinkType::check_valve_pipe || data.type == LinkType::pump) restraint.least_flow = 0;
  if (regulates_pressure(data.type, setting)) {
    restraint = {.least_flow = 0, .holds_head = true, .held_head = held_head(network, data, setting)};
  } else if (is_regulator(data.type, setting)) {
    restraint.most_flow = setting;
  }
  const auto refuses = [&](double flow) {
    return tank_refuses(network, state, data.from, -flow) || tank_refuses(network, state, data.to, flow);
  };
  if (refuses(1)) restraint.most_flow = std::min(restraint.most_flow, 0.0);
  if (refuses(-1)) restraint.least_flow = 0;
  return restraint;
}

LinkStatus status_at(const Network& network, const HydraulicState& state, Index link, Contact contact) {
  const LinkStatus status = state.status[link];
  if (is_shut(network, state, link) || state.is_throttled(link)) return status;
  const Link& data = network.links[link];
  const bool regulator = is_regulator(data.type, state.setting[link]);
  const bool limits_flow = regulator && data.type == LinkType::fcv;
  switch (contact) {
    case Contact::held_head: return LinkStatus::active;
    case Contact::most_flow: return limits_flow ? LinkStatus::active : LinkStatus::temporarily_closed;
    case Contact::least_flow:
      if (data.type == LinkType::pump) return LinkStatus::cannot_deliver_head;
      return regulator || data.type == LinkType::check_valve_pipe ? LinkStatus::closed : LinkStatus::temporarily_closed;
    case Contact::none: break;
  }
  if (limits_flow) return LinkStatus::cannot_deliver_flow;
  return regulator || is_closed(status) ? LinkStatus::open : status;
}

}  // namespace loopflow
