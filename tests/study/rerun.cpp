#include "tests/study/rerun.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <utility>

#include "engine/simulation/simulation.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/state_check.hpp"
#include "tests/support/valve_network.hpp"

namespace loopflow::testing {
namespace {

void ask_for_accuracy(Network& network) {
  network.hydraulics.accuracy = 1e-7;
  network.hydraulics.max_trials = 500;
  network.hydraulics.extra_trials = 0;
}

/// A constant-power pump that has stopped can often run as well, and a valve that cannot hold its setting be open or
/// shut.
bool has_rival(const Network& network, const HydraulicState& state) {
  for (Index index = 0; index < network.link_count(); ++index) {
    const Link& link = network.links[index];
    const bool has_stalled = link.pump && link.pump->head_curve == no_index &&
                             state.status[index] != LinkStatus::closed && state.reported_flow(index) < 1e-3;
    if (has_stalled || state.status[index] == LinkStatus::cannot_deliver_pressure) return true;
  }
  return false;
}

/// EPANET's trials can also trip a control on their way, at a pressure that no solution has.
bool is_tripped_by_chance(Network network, const HydraulicState& state) {
  if (network.controls.empty() || is_closed(state.status[network.controls[0].link])) return false;
  const Control control = std::exchange(network.controls, {})[0];
  SimulationObserver silent;
  Simulation simulation(network, {}, silent);
  simulation.solve();
  return simulation.state().head[control.node] > control.head;
}

}  // namespace

std::uint64_t seed_count(std::uint64_t usual) {
  const char* const given = std::getenv("LOOPFLOW_SEEDS");
  return given != nullptr ? std::stoull(given) : usual;
}

Network studied_network(std::uint64_t seed) {
  Network network = valve_network(seed).network;
  Dice dice(~seed);
  network.hydraulics.accuracy = 0.1;
  network.hydraulics.emitter_backflow = false;
  // Tanks that emptied in minutes would make a run's results hang on single seconds.
  for (Node& node : network.nodes) {
    if (node.tank) node.tank->area *= 30;
  }
  if (dice.chance(0.3)) {
    network.hydraulics.emitter_exponent = dice.chance(0.5) ? 0.5 : 0.8;
    for (int i = 0; i < 3; ++i) network.nodes[dice.below(network.junction_count)].emitter = dice.between(1e-4, 1e-3);
  }
  for (Link& link : network.links) {
    if (seed % 5 == 0 && link.type == LinkType::pipe) link.leak_area = link.leak_expansion = dice.between(0, 0.01);
  }
  if (dice.chance(0.3)) {
    // A standby main from the first source, which opens if a junction loses pressure.
    const Index node = dice.below(network.junction_count);
    network.links.push_back({.id = "Standby",
                             .from = network.junction_count,
                             .to = node,
                             .initial_status = LinkStatus::closed,
                             .length = 3000,
                             .diameter = 0.5,
                             .roughness = 120});
    network.controls.push_back({.link = network.link_count() - 1,
                                .trigger = Trigger::below,
                                .node = node,
                                .head = network.nodes[node].elevation + 70});
  }
  return network;
}

std::optional<HydraulicState> rerun_steady(Network network) {
  ask_for_accuracy(network);
  SimulationObserver silent;
  Simulation simulation(network, {}, silent);
  const bool is_solved = is_reliable(outcome_of(simulation.solve().solve));
  const HydraulicState& state = simulation.state();
  if (!is_solved || has_rival(network, state) || is_tripped_by_chance(network, state) ||
      !StateCheck(network).violation(state, {.head = 1e-3}).empty())
    return {};
  return state;
}

std::optional<RunTotals> rerun_whole(Network network, const SolverSettings& settings) {
  ask_for_accuracy(network);
  SimulationObserver silent;
  Simulation simulation(network, settings, silent);
  RunTotals totals;
  for (Seconds step = 1; step > 0;) {
    if (!is_reliable(outcome_of(simulation.solve().solve))) return {};
    const HydraulicState state = simulation.state();
    if (state.time % network.times.report_step == 0) totals.states.push_back(state);
    totals.lowest_pressure = std::min(totals.lowest_pressure, lowest_pressure(network, state));
    step = simulation.advance();
    totals.unmet_volume += unmet_demand(network, state) * static_cast<double>(step);
  }
  for (const PumpEnergy& pump : simulation.energy().pumps) totals.energy_cost += pump.cost_per_day;
  return totals;
}

double unmet_demand(const Network& network, const HydraulicState& state) {
  double total = 0;
  for (Index node = 0; node < network.junction_count; ++node)
    total += std::max(state.full_demand[node] - state.delivered_demand[node], 0.0);
  return total;
}

double lowest_pressure(const Network& network, const HydraulicState& state) {
  double lowest = 1e30;
  for (Index node = 0; node < network.junction_count; ++node) {
    if (state.full_demand[node] > 0) lowest = std::min(lowest, state.head[node] - network.nodes[node].elevation);
  }
  return lowest;
}

Network with_pressure_driven_demand(Network network) {
  network.hydraulics.demand_model = DemandModel::pressure_driven;
  network.hydraulics.minimum_pressure = 0;
  network.hydraulics.required_pressure = 20 / 0.4333;
  return network;
}

void shut_for_good(Network& network, Index link) {
  network.links[link].initial_status = LinkStatus::closed;
  if (network.links[link].type == LinkType::check_valve_pipe) network.links[link].type = LinkType::pipe;
  for (Control& control : network.controls) control.enabled &= control.link != link;
}

bool agrees(double found, double expected, double slack) {
  return std::abs(found - expected) <= std::max(0.01 * std::abs(expected), slack);
}

}  // namespace loopflow::testing
