#include "engine/simulation/tank_keeper.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/model/volume_curve.hpp"
#include "engine/simulation/step_length.hpp"
#include "engine/simulation/tanks.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {

TankKeeper::TankKeeper(const Network& network, const SolverSettings& settings, FindingLog& findings)
    : network_(&network),
      findings_(&findings),
      rescues_(settings.rescue),
      always_cuts_steps_(settings.stops_at_tank_limits),
      has_all_remedies_(settings.rescue && settings.method == Method::newton),
      tanks_(tank_nodes(network)),
      ledger_(network),
      clock_(network, !rescues_),
      swings_(network),
      valves_(network),
      implicit_(network) {
  for (Index link = 0; link < network.link_count(); ++link) {
    const Link& data = network.links[link];
    if (data.pump && joins_tank(network, data)) tank_pumps_.push_back(link);
  }
}

void TankKeeper::reset(HydraulicState& state) {
  ledger_.reset();
  clock_ = RuleClock(*network_, !rescues_);
  swings_.reset();
  valves_.remove(state);
  state.storage_law.clear();
  cuts_steps_ = always_cuts_steps_;
  rule_acted_ = false;
  arrivals_.assign(state.volume.size(), {});
}

SolveOutcome TankKeeper::solve(SteadySolver& solver, SolverObserver& observer, bool controlled, HydraulicState& state) {
  if (network_->hydraulics.corrected && has_all_remedies_ && network_->times.duration > 0 &&
      !state.has_storage_laws()) {
    fit_valves(state);
    implicit_.begin(state);
  }
  if (controlled || rule_acted_) swings_.excuse_reversals();
  if (controlled && !rule_acted_ && state.has_storage_laws() && implicit_.is_disturbed(state)) clock_.note_action();
  RepeatedSolve solve(solver, observer);
  do solve_as_chosen(solve, state);
  while (rescues_ && choose_remedy(solve, state));
  solved_heads_.assign(state.head.begin() + network_->junction_count, state.head.end());
  if (state.has_storage_laws()) implicit_.restore_levels(state);
  return solve.outcome();
}

void TankKeeper::solve_as_chosen(RepeatedSolve& solve, HydraulicState& state) {
  if (state.has_storage_laws()) {
    implicit_.solve(solve, valves_, state, clock_.rest());
    if (network_->hydraulics.corrected) note_finer_steps(state);
  } else if (state.has_float_valves()) {
    valves_.solve(solve, state);
  } else if (solve(state) && rescues_) {
    note_missed_limits(state);
  }
}

/// Returns whether the step has to be solved again.
bool TankKeeper::choose_remedy(RepeatedSolve& solve, HydraulicState& state) {
  const SolveOutcome& outcome = solve.outcome();
  if (outcome.undetermined_node != no_index || state.has_storage_laws() || network_->times.duration == 0) return false;
  const bool may_fit_valves = has_all_remedies_ && !state.has_float_valves();
  if (const Index link = may_fit_valves ? link_against_tank(outcome, state) : no_index; link != no_index) {
    findings_->add({Topic::pump_at_tank, state.time, link, true});
    solve.forget_rescue();
    fit_valves(state);
    return true;
  }
  if (tanks_.empty() || state.time >= network_->times.duration) return false;
  const Seconds step = longest_step(state);
  if (const std::optional<Swing> swing = swings_.find(state, step, clock_, solve.solver())) {
    const bool corrected = swing->grave && has_all_remedies_;
    findings_->add({corrected ? Topic::tank_swing : Topic::kept_swing, state.time, swing->tank, corrected});
    if (corrected) {
      fit_valves(state);
      implicit_.begin(state);
      return true;
    }
  }
  if (!may_fit_valves) return false;
  const Index tank = overdrawing_tank(state, tank_to_cut_for(state, step) == no_index ? step : 1);
  if (tank == no_index) return false;
  findings_->add({Topic::tank_rounding, state.time, tank, true});
  fit_valves(state);
  return true;
}

StorageChange TankKeeper::advance(HydraulicState& state, SimulationObserver& observer) {
  const Seconds start = state.time;
  Seconds step = longest_step(state);
  const bool glances = state.has_storage_laws() && implicit_.glances();
  if (state.has_storage_laws()) step = std::min(step, implicit_.reach());
  if (const Index tank = tank_to_cut_for(state, step); tank != no_index) {
    findings_->add({Topic::tank_limit, start, tank, true});
    cuts_steps_ = true;
    step = 1;
  }
  ledger_.open_step(state);
  rule_acted_ = clock_.pass(step, !glances || network_->hydraulics.corrected, state, observer);
  const StorageChange change = ledger_.close_step(state, state.time - start);
  for (const Index tank : tanks_) {
    if (ledger_.is_overdrawn(tank)) findings_->add({Topic::tank_volume, start, tank});
  }
  if (has_all_remedies_) watch_for_chatter(state);
  return change;
}

/// A link that EPANET's rules cannot run at a full or empty tank. A constant-power pump does not switch for ever, as
/// others do: once the tank has closed it, it stays so.
Index TankKeeper::link_against_tank(const SolveOutcome& outcome, const HydraulicState& state) const {
  if (outcome.misread_link != no_index) return outcome.misread_link;
  const auto leaves_limit = [&](Index node, double side) {
    return tank_refuses(*network_, state, node, side) && side * state.outflow[node] < -negligible_flow;
  };
  const auto found = std::find_if(tank_pumps_.begin(), tank_pumps_.end(), [&](Index link) {
    const Link& pump = network_->links[link];
    return pump.pump->head_curve == no_index && state.status[link] == LinkStatus::temporarily_closed &&
           (leaves_limit(pump.to, 1) || leaves_limit(pump.from, -1));
  });
  return found == tank_pumps_.end() ? no_index : *found;
}

Seconds TankKeeper::longest_step(const HydraulicState& state) const {
  return first_event_within(*network_, state, regular_step(*network_, state.time), clock_.rest()).delay;
}

bool TankKeeper::overdraws(const HydraulicState& state, Index tank, Seconds step) const {
  return ledger_.may_overdraw(state, tank, step) && ledger_.would_overdraw(state, clock_.foresee(step, state), tank);
}

Index TankKeeper::overdrawing_tank(const HydraulicState& state, Seconds step) const {
  const auto found =
      std::find_if(tanks_.begin(), tanks_.end(), [&](Index tank) { return overdraws(state, tank, step); });
  return found == tanks_.end() ? no_index : *found;
}

/// The time to such a tank's limit rounds to zero, which EPANET takes for no event at all.
bool TankKeeper::is_split_second_from_limit(const HydraulicState& state, Index tank) const {
  const double inflow = state.outflow[tank];
  const Node& node = network_->nodes[tank];
  if (std::abs(inflow) <= negligible_flow || (inflow > 0 && node.tank->can_overflow)) return false;
  return room_in_tank(*network_, state, tank, inflow) < std::abs(inflow) / 2 && !has_falling_curve(*network_, node) &&
         !tank_refuses(*network_, state, tank, inflow);
}

Index TankKeeper::tank_to_cut_for(const HydraulicState& state, Seconds step) const {
  if (step == 1 || !rescues_ || state.has_float_valves()) return no_index;
  const auto found = std::find_if(tanks_.begin(), tanks_.end(), [&](Index tank) {
    return is_split_second_from_limit(state, tank) && (cuts_steps_ || overdraws(state, tank, step));
  });
  return found == tanks_.end() ? no_index : *found;
}

void TankKeeper::fit_valves(HydraulicState& state) {
  ledger_.write_off(state);
  valves_.fit(state);
}

void TankKeeper::note_finer_steps(const HydraulicState& state) {
  if (implicit_.corrected_tank() != no_index)
    findings_->add({Topic::time_step, state.time, implicit_.corrected_tank(), true});
  for (const Index tank : valves_.throttling_tanks(state)) findings_->add({Topic::float_valve, state.time, tank, true});
  if (rule_acted_ && state.time % std::max<Seconds>(network_->times.rule_step, 1) != 0) {
    findings_->add({Topic::rule_time, state.time, no_index, true});
  }
}

void TankKeeper::note_missed_limits(const HydraulicState& state) {
  for (const Index node : tanks_) {
    const Tank& tank = *network_->nodes[node].tank;
    const bool full = tank.missed_limits.top && tank_refuses(*network_, state, node, 1);
    const bool empty = tank.missed_limits.bottom && tank_refuses(*network_, state, node, -1);
    if (!(full || empty) || !ledger_.has_moved(node) || findings_->has(Topic::missed_limit, node)) continue;
    for (Index link = 0; link < network_->link_count(); ++link) {
      if (state.status[link] != LinkStatus::temporarily_closed) continue;
      const Link& ends = network_->links[link];
      if (ends.from == node || ends.to == node) findings_->add({Topic::missed_limit, state.time, node, true});
    }
  }
}

/// Two tanks that stand full take turns: each drains while the other tops up, and the step falls to a second.
void TankKeeper::watch_for_chatter(HydraulicState& state) {
  constexpr int chatter_arrivals = 10;
  constexpr Seconds chatter_window = 600;
  for (const Index tank : tanks_) {
    const double inflow = state.outflow[tank];
    if (std::abs(inflow) <= negligible_flow || !tank_refuses(*network_, state, tank, inflow)) continue;
    Arrivals& arrivals = arrivals_[tank - network_->junction_count];
    if (state.time - arrivals.since > chatter_window) arrivals = {state.time, 0};
    if (++arrivals.count < chatter_arrivals) continue;
    findings_->add({Topic::tank_chatter, state.time, tank, true});
    fit_valves(state);
  }
}

}  // namespace loopflow
