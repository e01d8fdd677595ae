#include "engine/simulation/tanks.hpp"

#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/model/geometry.hpp"
#include "engine/simulation/float_valves.hpp"

namespace loopflow {

void set_storage_head(const Network& network, Index node, double head, HydraulicState& state) {
  const Node& data = network.nodes[node];
  state.head[node] = head;
  if (data.tank) state.volume[node - network.junction_count] = tank_volume(network, data, head);
}

void apply_head_patterns(const Network& network, HydraulicState& state) {
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    const Node& data = network.nodes[node];
    if (data.tank || data.head_pattern == no_index) continue;
    state.head[node] = data.elevation * network.pattern_factor(data.head_pattern, state.time);
  }
}

double time_to_reach(const Network& network, const HydraulicState& state, Index node, double head) {
  return (tank_volume(network, network.nodes[node], head) - state.volume[node - network.junction_count]) /
         state.outflow[node];
}

void bring_forward(NextEvent& next, StepCause cause, Index element, double seconds) {
  const double whole = std::floor(seconds + 0.5);
  if (whole > 0 && whole < static_cast<double>(next.delay)) next = {cause, static_cast<Seconds>(whole), element};
}

void find_tank_event(const Network& network, const HydraulicState& state, NextEvent& next) {
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    const Boxed<Tank>& tank = network.nodes[node].tank;
    const double inflow = state.outflow[node];
    if (!tank || std::abs(inflow) <= negligible_flow) continue;
    const double seconds = time_to_reach(network, state, node, inflow > 0 ? tank->max_head : tank->min_head);
    if (!state.has_float_valves() || seconds >= float_valve_travel) bring_forward(next, StepCause::tank, node, seconds);
  }
}

void move_tank_levels(const Network& network, Seconds duration, HydraulicState& state) {
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    const Node& data = network.nodes[node];
    const double inflow = state.outflow[node];
    if (!data.tank || std::abs(inflow) <= negligible_flow) continue;
    double& volume = state.volume[node - network.junction_count];
    volume += inflow * static_cast<double>(duration);
    // Steps are whole seconds, so a limit is judged with a second's flow to spare.
    if (volume + inflow >= tank_volume(network, data, data.tank->max_head)) {
      set_storage_head(network, node, data.tank->max_head, state);
    } else if (volume - inflow <= tank_volume(network, data, data.tank->min_head)) {
      set_storage_head(network, node, data.tank->min_head, state);
    } else {
      state.head[node] = tank_head(network, data, volume);
    }
  }
}

}  // namespace loopflow
