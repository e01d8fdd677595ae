#include "engine/study/cases/starting_point.hpp"

#include <algorithm>

#include "engine/model/error_codes.hpp"
#include "engine/quality/quality_simulation.hpp"
#include "engine/simulation/demands.hpp"
#include "engine/simulation/operations.hpp"
#include "engine/simulation/simple_controls.hpp"
#include "engine/simulation/tanks.hpp"
#include "engine/solver/rescue/restraint.hpp"

namespace loopflow {

Network network_at(const Network& model, Seconds time, bool with_quality, CaseQueue& queue) {
  if (time < 0 || time > model.times.duration) {
    throw Error(errc::bad_option_value, "the time of the study lies outside the model's run");
  }
  Network network = model;
  if (time == 0) return network;

  SimulationObserver silent;
  Simulation simulation(model, {}, silent);
  QualitySimulation quality(model, with_quality);
  HydraulicSnapshot snapshot(model);
  for (HydraulicState solved;;) {
    queue.poll();
    const StepReport& report = simulation.solve();
    if (report.halted || report.code() == errc::cannot_solve) {
      throw Error(errc::cannot_solve, "the model's run stops before the time of the study");
    }
    solved = simulation.state();
    const Seconds left = time - solved.time;
    const Seconds step = left > 0 ? simulation.advance() : 1;
    if (quality.enabled() && left > 0) {
      snapshot.capture(solved);
      quality.set_hydraulics(snapshot);
      quality.advance(std::min(step, left));
    }
    if (step <= left) continue;
    if (left > 0) move_tank_levels(model, left, solved);
    start_from(solved, network);
    break;
  }
  for (Index node = 0; node < model.node_count() && quality.enabled(); ++node) {
    network.nodes[node].initial_quality = quality.node_quality(node);
  }
  return network;
}

void start_from(const HydraulicState& state, Network& network) {
  for (const Index node : tank_nodes(network)) {
    Tank& tank = *network.nodes[node].tank;
    tank.initial_head = std::min(std::max(state.head[node], tank.min_head), tank.max_head);
  }
  for (Index index = 0; index < network.link_count(); ++index) {
    Link& link = network.links[index];
    const bool follows_setting = has_setting(link.type) && state.setting[index] != no_setting;
    if (follows_setting) link.initial_setting = state.setting[index];
    link.initial_status = is_shut(network, state, index)           ? LinkStatus::closed
                          : follows_setting && is_valve(link.type) ? LinkStatus::active
                                                                   : LinkStatus::open;
  }
}

void run_accurately_until(Seconds end, Network& network) {
  // Flows converge only linearly around a PRV or PSV, and an outage's loss is a small difference of two cases.
  constexpr double accuracy = 1e-6;
  constexpr double head_error = 0.02;  // ft
  constexpr int trials = 200;
  network.times.duration = end;
  HydraulicOptions& options = network.hydraulics;
  options.accuracy = accuracy;
  options.head_error_limit = head_error;
  options.flow_change_limit = options.damp_limit = 0;
  options.max_trials = trials;
  // An unbalanced step then marks its case, and does not halt it.
  options.extra_trials = 0;
}

double usual_least_pressure(const Network& network) {
  constexpr double psi = 20;
  return psi / (psi_per_foot * network.hydraulics.specific_gravity);
}

HydraulicState opening_state(const Network& network, Seconds time) {
  HydraulicState state(network);
  state.time = time;
  initialise_nodes(network, state);
  DemandTable(network).apply(state);
  apply_head_patterns(network, state);
  for (Index link = 0; link < network.link_count(); ++link) {
    initialise_link(network, link, true, state);
    if (network.links[link].pump) apply_speed_pattern(network, link, state);
  }
  SimulationObserver silent;
  apply_controls(network, state, silent);
  return state;
}

}  // namespace loopflow
