#include "engine/solver/newton/newton_solver.hpp"

#include <utility>

namespace loopflow {

SolveOutcome NewtonSolver::solve(HydraulicState& state, SolverObserver& observer) {
  HydraulicOptions schedule = network_->hydraulics;
  if (settings_.max_trials > 0) schedule.max_trials = settings_.max_trials;
  return solve(schedule, state, observer);
}

SolveOutcome NewtonSolver::solve(const HydraulicOptions& schedule, HydraulicState& state, SolverObserver& observer) {
  watch_.start();
  const Index stranded = prepare(state);
  if (stranded != no_index) {
    state.outflow = state.delivered_demand = state.full_demand;
    return {.undetermined_node = stranded};
  }
  watch_.lap(&PhaseTimes::basis);
  iteration_->begin(state);
  SolveOutcome outcome = run_trials(schedule, *rules_, *iteration_, state, observer);
  iteration_->publish(state);
  watch_.lap(&PhaseTimes::solve);
  return outcome;
}

Imbalance NewtonSolver::imbalance(const HydraulicState& state) {
  return iteration_ ? iteration_->imbalance(state) : Imbalance{};
}

void NewtonSolver::link_changed(Index link) {
  if (iteration_) changed_links_.push_back(link);
}

void NewtonSolver::emitter_resized(Index junction) {
  if (iteration_) iteration_->update_emitter(junction);
}

Index NewtonSolver::prepare(HydraulicState& state) {
  for (const Index link : changed_links_) {
    if (!iteration_) break;
    rules_->link_changed(link);
    if (!iteration_->update_link(link, state)) iteration_.reset();
  }
  changed_links_.clear();
  if (!iteration_ || !iteration_->covers(state)) {
    iteration_.reset();
    const Roles roles(*network_, state, settings_.rescue);
    if (roles.stranded_node != no_index) return roles.stranded_node;
    anchored_node_ = roles.anchored_node;
    rules_.emplace(*network_, settings_.rescue);
    iteration_ = std::make_unique<NewtonIteration>(*network_, roles, Layout(*network_, roles), settings_, watch_);
    const int analyses = figures_.analyses + 1;
    figures_ = iteration_->figures();
    figures_.analyses = analyses;
    flows_stale_ = true;
  }
  if (std::exchange(flows_stale_, false)) iteration_->load_flows(state);
  return no_index;
}

}  // namespace loopflow
