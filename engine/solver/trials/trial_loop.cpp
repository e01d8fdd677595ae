#include "engine/solver/trials/trial_loop.hpp"

#include <algorithm>
#include <cstdint>

namespace loopflow {

bool meets_further_criteria(const HydraulicOptions& options, Iteration& iteration, const HydraulicState& state,
                            SolverObserver& observer) {
  if (observer.wants_imbalance() || options.head_error_limit > 0 || options.flow_change_limit > 0) {
    const Imbalance imbalance = iteration.imbalance(state);
    if (observer.wants_imbalance()) observer.on_imbalance(imbalance);
    if (options.head_error_limit > 0 && imbalance.head_error > options.head_error_limit) return false;
    if (options.flow_change_limit > 0 && imbalance.flow_change > options.flow_change_limit) return false;
  }
  return iteration.outflows_settled(state);
}

SolveOutcome run_trials(const HydraulicOptions& options, const StatusRules& rules, Iteration& iteration,
                        HydraulicState& state, SolverObserver& observer) {
  constexpr double damping = 0.6;
  const std::int64_t limit = std::int64_t{options.max_trials} + std::max(options.extra_trials, 0);
  std::int64_t next_check = options.check_frequency;
  double relaxation = 1;
  SolveOutcome outcome{.trials = 1};
  // EPANET's reading holds until it would decide the result.
  const auto direction = [&] {
    return outcome.misread_link == no_index ? StatusRules::Direction::trickle : StatusRules::Direction::drive;
  };
  for (int& trial = outcome.trials; trial <= limit;) {
    TrialResult result = iteration.take_step(state, relaxation, observer.wants_residuals());
    if (result.ill_conditioned_valve != no_index) {
      observer.on_ill_conditioned_valve(state.time, result.ill_conditioned_valve);
      state.status[result.ill_conditioned_valve] = LinkStatus::cannot_deliver_pressure;
      continue;
    }
    outcome.undetermined_node = result.undetermined_node;
    if (outcome.undetermined_node != no_index) return outcome;
    result.event.trial = trial;
    observer.on_trial(result.event);
    const double change = outcome.relative_flow_change = result.event.relative_flow_change;
    outcome.balanced = change <= options.accuracy;

    const bool damped = options.damp_limit > 0 && change <= options.damp_limit;
    relaxation = damped ? damping : 1;
    bool switched = (damped || options.damp_limit <= 0) && rules.check_pressure_valves(state, observer);

    if (outcome.balanced && meets_further_criteria(options, iteration, state, observer)) {
      if (trial <= options.max_trials) {
        if (outcome.misread_link == no_index) outcome.misread_link = rules.misread_link(state);
        switched |= rules.check_links(state, observer, direction());
        switched |= rules.check_pressure_controls(state, observer);
      }
      outcome.settled = !switched;
      if (!switched || trial > options.max_trials) break;
      next_check = std::int64_t{trial} + options.check_frequency;
    } else if (trial <= options.max_check && trial == next_check) {
      rules.check_links(state, observer, direction());
      next_check += options.check_frequency;
    }
    ++trial;
  }
  outcome.over_limit = outcome.trials > options.max_trials;
  return outcome;
}

}  // namespace loopflow
