#include "engine/solver/rescue/audit.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/link_law.hpp"
#include "engine/solver/rescue/restraint.hpp"

namespace loopflow {
namespace {

/// Whether water can leave the network at a node, or else enter it there.
bool exchanges_water(const Network& network, const HydraulicState& state, Index node, bool leaving) {
  if (!network.is_junction(node)) return true;
  if (!leaving) return state.full_demand[node] < 0;
  return state.full_demand[node] > 0 || network.nodes[node].emitter > 0;
}

bool gives_its_power(const Network& network, const HydraulicState& state, Index pump) {
  // A Newton step that changes the flow by half leaves this error.
  constexpr double allowed_error = 0.25;
  const double rated = -LinkLaw(network, pump).loss(LinkStatus::open, state.setting[pump], 1).head;
  const double given = -head_across(network, state, pump) * state.reported_flow(pump);
  return std::abs(given - rated) <= allowed_error * rated;
}

}  // namespace

// ACCURACY bounds the sum of all flow changes, and says nothing of one thin pipe's head loss. Public models leave up to
// 8 ft at 0.001 and 40 ft at 0.01, and their users expect those results.
double gross_head_error(const HydraulicOptions& options) {
  constexpr double per_accuracy = 2e4;
  constexpr double least = 1;
  return std::max(per_accuracy * options.accuracy, least);
}

std::optional<StateFault> Audit::find_fault(NewtonSolver& solver, const SolveOutcome& outcome,
                                            const HydraulicState& state, double head_error_limit) {
  if (outcome.undetermined_node != no_index) return StateFault{Flaw::singular_step};
  const StatusRules& rules = solver.rules();
  if (!outcome.settled) return StateFault{Flaw::unsettled};
  std::optional<StateFault> sealed;
  for (const StatusRules::Subject& subject : rules.subjects()) {
    if (outcome.over_limit &&
        rules.next_status(subject, state, StatusRules::Direction::drive) != state.status[subject.link]) {
      return StateFault{Flaw::cycling_status, subject.link};
    }
    const std::optional<StateFault> fault =
        subject.constant_power ? examine_power_pump(subject.link, state) : examine(subject.link, state);
    if (fault && fault->kind != Flaw::sealed_pump) return fault;
    if (fault) sealed = fault;
  }
  const Imbalance error = solver.head_error_above(head_error_limit, state);
  if (error.head_link == no_index) return sealed;
  return StateFault{.kind = Flaw::head_error, .link = error.head_link, .size = error.head_error};
}

std::optional<StateFault> Audit::examine_power_pump(Index pump, const HydraulicState& state) {
  if (restraint_of(*network_, state, pump).fixes_flow() || gives_its_power(*network_, state, pump)) return {};
  if (!can_run(pump, true, state)) return {};
  if (is_closed(state.status[pump]))
    return StateFault{delivers(pump, state) ? Flaw::idle_pump : Flaw::sealed_pump, pump};
  constexpr double trickle = 0.1;  // ft3/s
  const bool loses_head =
      head_across(*network_, state, pump) > 0 && state.flow[pump] < trickle && delivers(pump, state);
  return StateFault{loses_head ? Flaw::negative_lift : Flaw::idle_pump, pump};
}

bool Audit::can_run(Index pump, bool opens_valves, const HydraulicState& state) {
  const Link& ends = network_->links[pump];
  return finds_way({ends.to, true, pump, ends.from, opens_valves}, state) &&
         finds_way({ends.from, false, pump, ends.to, opens_valves}, state);
}

std::optional<StateFault> Audit::examine(Index link, const HydraulicState& state) {
  const Link& valve = network_->links[link];
  constexpr double tolerated_backflow = 1e-3;  // ft3/s
  if (valve.pump && state.reported_flow(link) < -tolerated_backflow) return StateFault{Flaw::backflow, link};
  if (!regulates_pressure(valve.type, state.setting[link])) return {};
  const double excess = state.head[held_node(valve)] - held_head(*network_, valve, state.setting[link]);
  if (state.status[link] != LinkStatus::cannot_deliver_pressure) {
    // Opening it cannot help if the side that it holds is cut off too.
    const bool blocks = head_across(*network_, state, link) > forcing_head && std::abs(excess) < forcing_head;
    return blocks ? std::optional(StateFault{Flaw::blocking_valve, link}) : std::nullopt;
  }
  const bool reduces = valve.type == LinkType::prv;
  if ((reduces ? excess : -excess) <= network_->hydraulics.head_tolerance) return {};
  if (!reduces && state.flow[link] > network_->hydraulics.flow_tolerance &&
      !finds_way({valve.to, false, link}, state)) {
    return {};
  }
  return StateFault{Flaw::overridden_valve, link};
}

std::optional<StateFault> Audit::find_forced_link(const std::vector<Index>& devices,
                                                  const HydraulicState& state) const {
  StateFault worst{.kind = Flaw::forced_link, .size = forcing_head};
  for (const Index link : devices) {
    const double head = std::abs(head_across(*network_, state, link));
    if (head <= worst.size) continue;
    const bool limited = network_->links[link].type == LinkType::fcv && state.status[link] == LinkStatus::active;
    if (limited || is_closed(state.status[link]) || state.is_throttled(link))
      worst = {.kind = Flaw::forced_link, .link = link, .size = head};
  }
  worst.size /= closed_gradient;
  return worst.link == no_index ? std::nullopt : std::optional(worst);
}

bool Audit::finds_way(const Search& search, const HydraulicState& state) {
  const bool downstream = search.downstream;
  if (!graph_) graph_ = network_graph(*network_);
  reached_.resize(network_->nodes.size());
  for (const Index node : front_) reached_[node] = 0;
  front_.assign(1, search.start);
  reached_[search.start] = 1;
  for (std::size_t next = 0; next < front_.size(); ++next) {
    const Index node = front_[next];
    if (node == search.goal || exchanges_water(*network_, state, node, downstream)) return true;
    for (const Graph::Step& step : graph_->steps(node)) {
      const Index link = step.arc.edge();
      if (link == search.avoided_link || reached_[step.target] != 0) continue;
      const Restraint restraint = restraint_of(*network_, state, link);
      if (step.arc.reversed() == downstream ? restraint.least_flow >= 0 : restraint.most_flow <= 0) continue;
      // A closed valve stays closed while the far side of the search keeps it so.
      const bool holds_far_side = restraint.holds_head && held_node(network_->links[link]) == step.target;
      const double margin = restraint.held_head - state.head[step.target];
      const bool stays = !search.opens_valves || (holds_far_side && (downstream ? margin : -margin) <= 0);
      if (restraint.holds_head && is_closed(state.status[link]) && stays) continue;
      reached_[step.target] = 1;
      front_.push_back(step.target);
    }
  }
  return false;
}

}  // namespace loopflow
