#include "engine/simulation/tanks.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/volume_curve.hpp"

namespace loopflow {

std::vector<Index> tank_nodes(const Network& network) {
  std::vector<Index> tanks;
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    if (network.nodes[node].tank) tanks.push_back(node);
  }
  return tanks;
}

double room_in_tank(const Network& network, const HydraulicState& state, Index node, double side) {
  const Node& data = network.nodes[node];
  const double volume = state.volume[node - network.junction_count];
  return side > 0 ? tank_volume(network, data, data.tank->max_head) - volume
                  : volume - tank_volume(network, data, data.tank->min_head);
}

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
    const double room = room_in_tank(network, state, node, inflow);
    // With float valves no step passes a limit: they let in the last part of a second's flow.
    bring_forward(
        next, StepCause::tank, node,
        state.has_float_valves() ? std::floor(room / (std::abs(inflow) - float_valve_play)) : room / std::abs(inflow));
  }
}

double volume_after(const Network& network, const HydraulicState& state, Index node, Seconds duration) {
  const Node& data = network.nodes[node];
  const double inflow = state.outflow[node];
  const double before = state.volume[node - network.junction_count];
  const double volume = before + inflow * static_cast<double>(duration);
  const double full = tank_volume(network, data, data.tank->max_head);
  const double empty = tank_volume(network, data, data.tank->min_head);
  if (state.has_float_valves()) return std::clamp(volume, std::min(empty, before), std::max(full, before));
  if (std::abs(inflow) <= negligible_flow) return before;
  // Steps are whole seconds, so EPANET judges a limit with a second's flow to spare.
  if (volume + inflow >= full) return full;
  return volume - inflow <= empty ? empty : volume;
}

double head_at_volume(const Network& network, const Node& tank, double volume) {
  for (const double limit : {tank.tank->max_head, tank.tank->min_head}) {
    if (volume == tank_volume(network, tank, limit) && !has_falling_curve(network, tank)) return limit;
  }
  return tank_head(network, tank, volume);
}

void move_tank_levels(const Network& network, Seconds duration, HydraulicState& state, bool misses_limits) {
  const double least_inflow = state.has_float_valves() ? 0 : negligible_flow;
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    const Node& data = network.nodes[node];
    if (!data.tank || std::abs(state.outflow[node]) <= least_inflow) continue;
    const double volume = volume_after(network, state, node, duration);
    state.volume[node - network.junction_count] = volume;
    double& head = state.head[node] = head_at_volume(network, data, volume);
    if (!misses_limits) continue;
    const Tank& tank = *data.tank;
    if (tank.missed_limits.top && head == tank.max_head) head = std::nextafter(head, tank.min_head);
    if (tank.missed_limits.bottom && head == tank.min_head) head = std::nextafter(head, tank.max_head);
  }
}

}  // namespace loopflow
