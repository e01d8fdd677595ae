#include "engine/simulation/float_valves.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/laws/link_law.hpp"
#include "engine/model/geometry.hpp"
#include "engine/solver/rescue/restraint.hpp"
#include "engine/solver/trials/status_rules.hpp"
#include "engine/solver/trials/trial_counter.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow {

void FloatValves::reset(HydraulicState& state) {
  arrivals_.assign(state.volume.size(), {});
  valves_.clear();
  chattering_tank_ = no_index;
  state.throttled_flow.clear();
}

Seconds FloatValves::limit_step(HydraulicState& state, Seconds step) {
  constexpr double tolerated_loss = 0.2;  // of the tank's capacity
  for (Index node = network_->junction_count; node < network_->node_count() && valves_.empty(); ++node) {
    const Node& data = network_->nodes[node];
    const double inflow = state.outflow[node];
    if (!data.tank || data.tank->can_overflow || inflow <= negligible_flow || step == 1) continue;
    const double full = tank_volume(*network_, data, data.tank->max_head);
    const double room = full - state.volume[node - network_->junction_count];
    if (room <= 0 || room >= inflow / 2) continue;
    const double capacity = full - tank_volume(*network_, data, data.tank->min_head);
    // Some models use a tank without capacity as a fixed head.
    const bool stores = capacity > inflow * float_valve_travel;
    if (stores && inflow * static_cast<double>(step) > tolerated_loss * capacity) {
      fit(node, state);
      return 1;
    }
  }
  return step;
}

void FloatValves::watch(HydraulicState& state) {
  constexpr int chatter_arrivals = 10;
  for (Index node = network_->junction_count; node < network_->node_count() && valves_.empty(); ++node) {
    const double inflow = state.outflow[node];
    if (std::abs(inflow) <= negligible_flow || !tank_refuses(*network_, state, node, inflow)) continue;
    Arrivals& arrivals = arrivals_[node - network_->junction_count];
    if (state.time - arrivals.since > chatter_arrivals * float_valve_travel) arrivals = {state.time, 0};
    if (++arrivals.count < chatter_arrivals) continue;
    fit(node, state);
  }
}

void FloatValves::fit(Index chattering_tank, HydraulicState& state) {
  chattering_tank_ = chattering_tank;
  state.throttled_flow.assign(state.flow.size(), not_throttled);
  const Graph graph = network_graph(*network_);
  for (Index node = network_->junction_count; node < network_->node_count(); ++node) {
    if (!network_->nodes[node].tank) continue;
    Valve& valve = valves_.emplace_back(Valve{node});
    for (const Graph::Step& step : graph.steps(node)) valve.ports.push_back({step.arc.edge(), step.arc.orient(-1)});
  }
}

void FloatValves::solve(SteadySolver& solver, HydraulicState& state, SolverObserver& observer, StepReport& report) {
  // The last rounds only close valves further, so that no tank is left to overfill.
  constexpr int free_rounds = 20;
  constexpr int max_rounds = 30;
  report.chattering_tank = std::exchange(chattering_tank_, no_index);
  for (Valve& valve : valves_) {
    for (Port& port : valve.ports) {
      if (port.shut || (port.throttled && is_shut(*network_, state, port.link))) release(port, state);
    }
  }
  TrialCounter counter(observer);
  report.solve = solver.solve(state, valves_.empty() ? observer : counter);
  for (int round = 0; round < max_rounds && report.solve.balanced; ++round) {
    bool changed = false;
    for (Valve& valve : valves_) changed |= check_throttles(valve, state) || adjust(valve, round < free_rounds, state);
    if (!changed) break;
    const std::optional<Rescue> earlier = report.solve.rescue;
    report.solve = solver.solve(state, counter);
    report.solve.trials = counter.trials();
    if (!report.solve.rescue && earlier && earlier->remedy != Remedy::none) report.solve.rescue = earlier;
  }
}

bool FloatValves::check_throttles(Valve& valve, HydraulicState& state) const {
  constexpr double least_pumped = 0.01;  // ft3/s, clear of the pole in a constant-power pump's law
  bool changed = false;
  for (Port& port : valve.ports) {
    if (port.throttled && !state.is_throttled(port.link)) port.throttled = false;  // by the tank at its other end
    if (!port.throttled || port.shut) continue;
    const Link& link = network_->links[port.link];
    const double direction = valve.side * port.inward;
    const double flow =
        direction * std::max(direction * state.throttled_flow[port.link], link.pump ? least_pumped : 0.0);
    const double open_loss = LinkLaw(*network_, port.link).loss(LinkStatus::open, state.setting[port.link], flow).head;
    const double held_back = direction * (head_across(*network_, state, port.link) - open_loss);
    if (held_back < -network_->hydraulics.head_tolerance) {
      release(port, state);
      changed = true;
    } else if (held_back > forcing_head && !link.pump) {
      throttle(port, 0, state);
      port.shut = changed = true;
    }
  }
  return changed;
}

bool FloatValves::adjust(Valve& valve, bool may_open, HydraulicState& state) const {
  const auto throttles = static_cast<double>(std::count_if(
      valve.ports.begin(), valve.ports.end(), [](const Port& port) { return port.throttled && !port.shut; }));
  const double inflow = state.outflow[valve.tank];
  if (throttles == 0) valve.side = inflow > 0 ? 1 : -1;
  const Node& node = network_->nodes[valve.tank];
  const double limit = tank_volume(*network_, node, valve.side > 0 ? node.tank->max_head : node.tank->min_head);
  const double room = std::max(valve.side * (limit - state.volume[valve.tank - network_->junction_count]), 0.0);
  const bool overflows = valve.side > 0 && node.tank->can_overflow;
  if (throttles == 0 && (overflows || room >= float_valve_travel * std::abs(inflow))) return false;

  // "Towards" is into a full tank, or out of an empty one.
  const auto towards = [&](const Port& port) { return valve.side * port.inward * state.reported_flow(port.link); };
  double all_towards = 0;
  double throttled_towards = 0;
  for (const Port& port : valve.ports) {
    all_towards += std::max(towards(port), 0.0);
    if (port.throttled) throttled_towards += std::max(towards(port), 0.0);
  }
  // The tank may take what fills it over a whole step, so that no water is lost at the limit.
  const double excess = valve.side * inflow - room / static_cast<double>(network_->times.hydraulic_step);
  constexpr double relative_tolerance = 1e-5;
  const double tolerance = std::max(relative_tolerance * all_towards, 10 * negligible_flow);
  if (std::abs(excess) <= tolerance || (excess < 0 && (!may_open || throttles == 0))) return false;
  for (Port& port : valve.ports) {
    const double flow = std::max(towards(port), 0.0);
    if (port.shut || (excess > 0 ? flow == 0 : !port.throttled)) continue;
    const double share =
        excess > 0 ? flow / all_towards : (flow + tolerance) / (throttled_towards + throttles * tolerance);
    throttle(port, valve.side * port.inward * std::max(flow - share * excess, 0.0), state);
  }
  return true;
}

void FloatValves::throttle(Port& port, double flow, HydraulicState& state) const {
  port.throttled = true;
  const bool closes = std::abs(flow) <= negligible_flow;
  state.throttled_flow[port.link] = closes ? 0 : flow;
  const LinkStatus passing = network_->links[port.link].pump ? LinkStatus::open : LinkStatus::active;
  state.status[port.link] = closes ? LinkStatus::temporarily_closed : passing;
}

void FloatValves::release(Port& port, HydraulicState& state) const {
  port.throttled = port.shut = false;
  state.throttled_flow[port.link] = not_throttled;
  LinkStatus& status = state.status[port.link];
  if (status != LinkStatus::closed) status = LinkStatus::open;
}

}  // namespace loopflow
