#include "engine/simulation/simple_controls.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/model/geometry.hpp"
#include "engine/simulation/operations.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {
namespace {

bool changes_setting(const Network& network, const Control& control, const HydraulicState& state) {
  return has_setting(network.links[control.link].type) && state.setting[control.link] != control.setting;
}

}  // namespace

bool is_timed(const Control& control) {
  return control.trigger == Trigger::elapsed_time || control.trigger == Trigger::clock_time;
}

Seconds time_until(const Network& network, const Control& control, Seconds now) {
  if (control.trigger == Trigger::elapsed_time) return control.time - now;
  const Seconds clock = (now + network.times.start_clock_time) % seconds_per_day;
  return (control.time - clock + seconds_per_day) % seconds_per_day;
}

bool is_due(const Network& network, const Control& control, const HydraulicState& state) {
  if (is_timed(control)) return time_until(network, control, state.time) == 0;
  if (network.is_junction(control.node)) return false;
  const Node& node = network.nodes[control.node];
  // EPANET compares volumes. A reservoir has none, so a control on one always holds.
  if (!node.tank) return true;
  const double excess = tank_volume(network, node, state.head[control.node]) - tank_volume(network, node, control.head);
  const double one_second = std::abs(state.outflow[control.node]);
  return control.trigger == Trigger::below ? excess <= one_second : excess >= -one_second;
}

bool apply_controls(const Network& network, HydraulicState& state, SimulationObserver& observer) {
  bool changed = false;
  for (Index index = 0; index < static_cast<Index>(network.controls.size()); ++index) {
    const Control& control = network.controls[index];
    if (!control.enabled || control.link == no_index || !is_due(network, control, state)) continue;
    const LinkStatus now = is_closed(own_status(state, control.link)) ? LinkStatus::closed : LinkStatus::open;
    const bool new_setting = changes_setting(network, control, state);
    if (now == control.status && !new_setting) continue;
    changed |=
        new_setting || (state.status[control.link] == LinkStatus::closed) != (control.status == LinkStatus::closed);
    change_status(network, control.link, control.status, state);
    if (new_setting) state.setting[control.link] = control.setting;
    observer.on_control(state.time, index);
  }
  return changed;
}

void find_control_event(const Network& network, const HydraulicState& state, NextEvent& next, Seconds rest) {
  for (Index index = 0; index < static_cast<Index>(network.controls.size()); ++index) {
    const Control& control = network.controls[index];
    if (!control.enabled || control.link == no_index) continue;
    if (own_status(state, control.link) == control.status && !changes_setting(network, control, state)) continue;
    if (is_timed(control)) {
      bring_forward(next, StepCause::control, index, static_cast<double>(time_until(network, control, state.time)));
      continue;
    }
    const double towards = (control.trigger == Trigger::above ? 1 : -1) * state.outflow[control.node];
    if (network.nodes[control.node].tank && towards > negligible_flow) {
      const double seconds = time_to_reach(network, state, control.node, control.head);
      if (seconds > 0) bring_forward(next, StepCause::control, index, std::max(seconds, static_cast<double>(rest)));
    }
  }
}

}  // namespace loopflow
