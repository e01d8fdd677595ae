#include "engine/solver/trials/status_rules.hpp"

#include <algorithm>

#include "engine/laws/link_law.hpp"

namespace loopflow {
namespace {

bool is_pressure_valve(LinkType type) { return type == LinkType::prv || type == LinkType::psv; }

/// What the rules see of one link. Its comparisons allow for the model's tolerances.
struct Reading {
  const HydraulicOptions& options;
  LinkStatus status;
  double setting;
  double flow;
  double upstream;
  double downstream;

  bool flows_backwards() const { return flow < -options.flow_tolerance; }
  bool exceeds(double head, double other) const { return head > other + options.head_tolerance; }
};

LinkStatus check_valve_status(const Reading& link) {
  if (link.flows_backwards() || link.exceeds(link.downstream, link.upstream)) return LinkStatus::closed;
  return link.exceeds(link.upstream, link.downstream) ? LinkStatus::open : link.status;
}

LinkStatus pump_status(const Reading& pump, const StatusRules::Subject& subject) {
  if (pump.status == LinkStatus::closed) return pump.status;
  if (pump.setting <= 0) return LinkStatus::open;
  if (subject.constant_power && pump.flow < negligible_flow) return LinkStatus::temporarily_closed;
  const double shutoff = pump.setting * pump.setting * subject.shutoff_head;
  return pump.exceeds(pump.downstream - pump.upstream, shutoff) ? LinkStatus::cannot_deliver_head : LinkStatus::open;
}

LinkStatus flow_control_status(const Reading& valve, double open_resistance) {
  if (valve.flows_backwards() || valve.exceeds(valve.downstream, valve.upstream))
    return LinkStatus::cannot_deliver_flow;
  if (valve.status == LinkStatus::cannot_deliver_flow && valve.flow >= valve.setting) return LinkStatus::active;
  const bool starved = (valve.upstream - valve.downstream) / (valve.flow * valve.flow) < open_resistance;
  return valve.status == LinkStatus::active && starved ? LinkStatus::cannot_deliver_flow : valve.status;
}

/// For a PRV. With all heads negated and the ends exchanged, a PSV obeys the same rules except when closed.
LinkStatus passing_valve_status(const Reading& valve, double supply, double controlled, double target,
                                double open_loss) {
  if (valve.flows_backwards()) return LinkStatus::closed;
  if (valve.status == LinkStatus::active && valve.exceeds(target, supply - open_loss)) return LinkStatus::open;
  if (valve.status == LinkStatus::open && valve.exceeds(controlled, target)) return LinkStatus::active;
  return valve.status;
}

LinkStatus reducing_status(const Reading& valve, double target, double open_loss) {
  if (valve.status != LinkStatus::closed) {
    return passing_valve_status(valve, valve.upstream, valve.downstream, target, open_loss);
  }
  if (valve.exceeds(valve.upstream, target) && valve.exceeds(target, valve.downstream)) return LinkStatus::active;
  const bool passes = valve.exceeds(target, valve.upstream) && valve.exceeds(valve.upstream, valve.downstream);
  return passes ? LinkStatus::open : LinkStatus::closed;
}

LinkStatus sustaining_status(const Reading& valve, double target, double open_loss) {
  if (valve.status != LinkStatus::closed) {
    return passing_valve_status(valve, -valve.downstream, -valve.upstream, -target, open_loss);
  }
  if (!valve.exceeds(valve.upstream, valve.downstream)) return LinkStatus::closed;
  if (valve.exceeds(valve.downstream, target)) return LinkStatus::open;
  return valve.exceeds(valve.upstream, target) ? LinkStatus::active : LinkStatus::closed;
}

bool control_would_change(const Link& link, const Control& control, LinkStatus status, double setting) {
  if (is_pipe(link.type) || link.type == LinkType::gpv) return status != control.status;
  return setting != control.setting || (setting == no_setting && status != control.status);
}

/// A number with the sign of the flow that a closed link would have if it opened.
double driven_flow(LinkType type, const Reading& link) {
  if (type == LinkType::pump) return 1;
  const bool breaks_pressure = type == LinkType::pbv && link.setting != no_setting;
  return breaks_pressure ? link.upstream - link.downstream - link.setting : link.flow;
}

}  // namespace

bool joins_tank(const Network& network, const Link& link) {
  const auto is_tank = [&](Index node) { return !network.is_junction(node) && network.nodes[node].tank; };
  return is_tank(link.from) || is_tank(link.to);
}

std::vector<bool> operated_links(const Network& network) {
  std::vector<bool> operated(network.links.size());
  for (const Control& control : network.controls) {
    if (control.link != no_index) operated[control.link] = true;
  }
  for (const Rule& rule : network.rules) {
    for (const Action& action : rule.then_actions) operated[action.link] = true;
    for (const Action& action : rule.else_actions) operated[action.link] = true;
  }
  return operated;
}

bool is_pressure_control(const Network& network, const Control& control) {
  return control.link != no_index && control.node != no_index && network.is_junction(control.node);
}

bool pressure_control_acts(const Network& network, const Control& control, const HydraulicState& state) {
  const double tolerance = network.hydraulics.head_tolerance;
  const double head = state.head[control.node];
  const bool triggered =
      control.trigger == Trigger::below ? head <= control.head + tolerance : head >= control.head - tolerance;
  return control.enabled && triggered &&
         control_would_change(network.links[control.link], control, state.status[control.link],
                              state.setting[control.link]);
}

bool tank_refuses(const Network& network, const HydraulicState& state, Index node, double inflow) {
  if (network.is_junction(node) || !network.nodes[node].tank || state.has_float_valves()) return false;
  const Tank& tank = *network.nodes[node].tank;
  if (inflow > 0) return state.head[node] >= tank.max_head && !tank.can_overflow;
  return inflow < 0 && state.head[node] <= tank.min_head;
}

StatusRules::StatusRules(const Network& network, bool mends_trickles) : network_(&network) {
  for (Index link = 0; link < network.link_count(); ++link) {
    const Link& data = network.links[link];
    if (!governs(network, data)) continue;
    const bool drives = data.type == LinkType::pump || data.type == LinkType::pbv;
    if (mends_trickles && drives && joins_tank(network, data)) drivers_.push_back(subjects_.size());
    subjects_.push_back(describe(link));
    has_pressure_valves_ |= is_pressure_valve(data.type);
  }
  for (Index index = 0; index < static_cast<Index>(network.controls.size()); ++index) {
    if (is_pressure_control(network, network.controls[index])) pressure_controls_.push_back(index);
  }
}

bool StatusRules::governs(const Network& network, const Link& link) {
  return link.type == LinkType::check_valve_pipe || link.type == LinkType::pump || link.type == LinkType::fcv ||
         is_pressure_valve(link.type) || joins_tank(network, link);
}

StatusRules::Subject StatusRules::describe(Index link) const {
  const LinkLaw law(*network_, link);
  return {link, law.conduit().minor_resistance, law.pump().shutoff_head, law.pump().shape == PumpShape::constant_power};
}

void StatusRules::link_changed(Index link) {
  const auto found = std::partition_point(subjects_.begin(), subjects_.end(),
                                          [&](const Subject& subject) { return subject.link < link; });
  if (found != subjects_.end() && found->link == link) *found = describe(link);
}

LinkStatus StatusRules::next_status(const Subject& subject, const HydraulicState& state, Direction direction) const {
  if (state.is_throttled(subject.link)) return state.status[subject.link];
  const Link& link = network_->links[subject.link];
  Reading reading{network_->hydraulics,     state.status[subject.link], state.setting[subject.link],
                  state.flow[subject.link], state.head[link.from],      state.head[link.to]};
  if (is_pressure_valve(link.type)) {
    if (reading.setting == no_setting) return reading.status;
    const double target = held_head(*network_, link, reading.setting);
    const double open_loss = subject.open_resistance * reading.flow * reading.flow;
    return link.type == LinkType::prv ? reducing_status(reading, target, open_loss)
                                      : sustaining_status(reading, target, open_loss);
  }

  const bool by_drive = direction == Direction::drive && is_closed(reading.status);
  const double flow = by_drive ? driven_flow(link.type, reading) : reading.flow;
  // A closure that the rules made lasts only while they make it again.
  if (reading.status < LinkStatus::closed) reading.status = LinkStatus::open;
  LinkStatus status = reading.status;
  if (link.type == LinkType::check_valve_pipe) status = check_valve_status(reading);
  if (link.type == LinkType::pump) status = pump_status(reading, subject);
  if (is_regulator(link.type, reading.setting)) status = flow_control_status(reading, subject.open_resistance);
  const bool refused =
      tank_refuses(*network_, state, link.from, -flow) || tank_refuses(*network_, state, link.to, flow);
  return refused && !is_closed(status) ? LinkStatus::temporarily_closed : status;
}

bool StatusRules::switch_to(LinkStatus status, Index link, HydraulicState& state, SolverObserver& observer) const {
  if (status == state.status[link]) return false;
  observer.on_switch({link, state.status[link], status, state.setting[link]});
  state.status[link] = status;
  return true;
}

bool StatusRules::check_pressure_valves(HydraulicState& state, SolverObserver& observer) const {
  if (!has_pressure_valves_) return false;
  bool changed = false;
  for (const Subject& subject : subjects_) {
    if (!is_pressure_valve(network_->links[subject.link].type)) continue;
    changed |= switch_to(next_status(subject, state), subject.link, state, observer);
  }
  return changed;
}

bool StatusRules::check_links(HydraulicState& state, SolverObserver& observer, Direction direction) const {
  bool changed = false;
  for (const Subject& subject : subjects_) {
    if (is_pressure_valve(network_->links[subject.link].type)) continue;
    changed |= switch_to(next_status(subject, state, direction), subject.link, state, observer);
  }
  return changed;
}

Index StatusRules::misread_link(const HydraulicState& state) const {
  for (const std::size_t position : drivers_) {
    const Subject& subject = subjects_[position];
    if (is_closed(next_status(subject, state)) != is_closed(next_status(subject, state, Direction::drive))) {
      return subject.link;
    }
  }
  return no_index;
}

bool StatusRules::check_pressure_controls(HydraulicState& state, SolverObserver& observer) const {
  bool changed = false;
  for (const Index index : pressure_controls_) {
    const Control& control = network_->controls[index];
    if (!pressure_control_acts(*network_, control, state)) continue;
    const Link& link = network_->links[control.link];
    LinkStatus& status = state.status[control.link];
    double& setting = state.setting[control.link];
    if (!is_pipe(link.type)) setting = control.setting;
    observer.on_switch({control.link, status, control.status, setting});
    status = control.status;
    changed = true;
  }
  return changed;
}

}  // namespace loopflow
