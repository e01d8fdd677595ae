#include "engine/solver/rescue/rescuing_solver.hpp"

#include <algorithm>

#include "engine/laws/link_law.hpp"
#include "engine/solver/rescue/resolve.hpp"

namespace loopflow {
namespace {

bool is_stalled_pump(Flaw kind) {
  return kind == Flaw::idle_pump || kind == Flaw::sealed_pump || kind == Flaw::negative_lift;
}

/// Whether the fault is only a suspicion, which stands refuted if a search from scratch leaves its link as it was.
bool is_suspicion(Flaw kind) {
  return is_stalled_pump(kind) || kind == Flaw::blocking_valve || kind == Flaw::overridden_valve;
}

bool is_refuted(const StateFault& fault, const HydraulicState& before, const HydraulicState& after) {
  if (is_stalled_pump(fault.kind)) return is_closed(after.status[fault.link]);
  return is_suspicion(fault.kind) && before.status == after.status;
}

}  // namespace

SolveOutcome RescuingSolver::solve(HydraulicState& state, SolverObserver& observer) {
  resolved_ = false;
  TrialCounter counter(observer);
  SolveOutcome outcome = newton_.solve(state, counter);
  if (newton_.is_stranded() || (settings_.max_trials > 0 && outcome.over_limit)) return outcome;
  if (std::optional<StateFault> fault =
          audit_.find_fault(newton_, outcome, state, gross_head_error(network_->hydraulics))) {
    constexpr int recent_trials = 10;
    const Index switching = counter.switched_within(recent_trials);
    if (fault->kind == Flaw::unsettled && switching != no_index) fault = {Flaw::cycling_status, switching};
    const Index misread_link = outcome.misread_link;
    outcome = rescue(*fault, outcome, state, counter);
    outcome.misread_link = misread_link;
  }
  if (outcome.undetermined_node != no_index) return outcome;
  release_valves(state);
  if (!outcome.rescue && outcome.misread_link != no_index) {
    outcome.rescue = {{Flaw::misread_trickle, outcome.misread_link}, Remedy::further_trials};
  }
  if (!outcome.rescue && state.time == 0 && newton_.anchored_node() != no_index) {
    outcome.rescue = {{.kind = Flaw::island, .node = newton_.anchored_node()}, Remedy::anchored};
  }
  outcome.forced = audit_.find_forced_link(newton_.device_links(), state);
  return outcome;
}

SolveOutcome RescuingSolver::rescue(const StateFault& fault, SolveOutcome outcome, HydraulicState& state,
                                    TrialCounter& counter) {
  if (fault.kind == Flaw::sealed_pump && !settings_.restart_pumps && !network_->hydraulics.corrected) {
    outcome.rescue = {fault, Remedy::not_wanted};
    return outcome;
  }
  const HydraulicState left = state;
  const auto success = [&](Remedy remedy) {
    return SolveOutcome{.trials = counter.trials(),
                        .relative_flow_change = counter.relative_flow_change(),
                        .balanced = true,
                        .settled = true,
                        .over_limit = remedy == Remedy::controls_frozen,
                        .rescue = Rescue{fault, remedy}};
  };
  if (!is_suspicion(fault.kind) && fault.kind != Flaw::singular_step && fault.kind != Flaw::backflow) {
    const bool damped = fault.kind != Flaw::head_error;
    if (try_more_trials(damped, state, counter))
      return success(damped ? Remedy::damped_trials : Remedy::further_trials);
    state = left;
  }

  newton_.flows_changed();
  const std::optional<Remedy> remedy = resolve_statuses(*network_, newton_.rules(), state, counter);
  if (remedy && !is_refuted(fault, left, state)) {
    for (const StatusRules::Subject& subject : newton_.rules().subjects()) {
      const Index link = subject.link;
      if (state.status[link] == left.status[link]) continue;
      counter.on_switch({link, left.status[link], state.status[link], state.setting[link]});
    }
    resolved_ = true;
    return success(*remedy);
  }
  state = left;
  if (!remedy) {
    outcome.rescue = {fault, Remedy::none};
    outcome.over_limit = true;
  }
  return outcome;
}

bool RescuingSolver::try_more_trials(bool damped, HydraulicState& state, SolverObserver& observer) {
  constexpr int more_trials = 40;
  constexpr double damp_limit = 0.01;
  constexpr double head_error_limit = 0.01;  // ft
  HydraulicOptions options = network_->hydraulics;
  options.max_trials = more_trials;
  options.extra_trials = -1;
  if (damped) options.damp_limit = std::max(damp_limit, options.accuracy);
  if (options.head_error_limit <= 0 || options.head_error_limit > head_error_limit) {
    options.head_error_limit = head_error_limit;
  }
  const SolveOutcome outcome = newton_.solve(options, state, observer);
  return !audit_.find_fault(newton_, outcome, state, head_error_limit);
}

// EPANET never looks at such a valve's setting again.
void RescuingSolver::release_valves(HydraulicState& state) const {
  for (const StatusRules::Subject& subject : newton_.rules().subjects()) {
    const Index link = subject.link;
    if (state.status[link] != LinkStatus::cannot_deliver_pressure) continue;
    const Link& valve = network_->links[link];
    if (valve.type == LinkType::psv && state.head[valve.from] >= held_head(*network_, valve, state.setting[link])) {
      state.status[link] = LinkStatus::open;
    }
  }
}

}  // namespace loopflow
