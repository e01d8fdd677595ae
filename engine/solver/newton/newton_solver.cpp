#include "engine/solver/newton/newton_solver.hpp"

#include <algorithm>
#include <utility>

#include "engine/topology/network_loops.hpp"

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
  iteration_->begin(state, std::exchange(demands_kept_, false));
  SolveOutcome outcome = run_trials(schedule, *rules_, *iteration_, state, observer);
  iteration_->publish(state);
  if (!roaming_.empty()) trials_since_roaming_ += outcome.trials;
  watch_.lap(&PhaseTimes::solve);
  return outcome;
}

Imbalance NewtonSolver::imbalance(const HydraulicState& state) {
  return iteration_ ? iteration_->imbalance(state) : Imbalance{};
}

std::optional<SolveOutcome> NewtonSolver::solve_aside(HydraulicState& state) {
  if (!iteration_ || !changed_links_.empty() || anchored_node_ != no_index) return std::nullopt;
  if (!aside_ || !aside_->covers(state)) {
    aside_.reset();
    const Roles roles(*network_, state);
    if (roles.stranded_node != no_index) return SolveOutcome{.undetermined_node = roles.stranded_node};
    aside_ = std::make_unique<NewtonIteration>(*network_, roles, Layout(*network_, roles), settings_, watch_);
  }
  watch_.start();
  aside_->load_flows(state);
  aside_->begin(state, false);
  SolverObserver nobody;
  SolveOutcome outcome = run_trials(network_->hydraulics, StatusRules(*network_), *aside_, state, nobody);
  aside_->publish(state);
  return outcome;
}

void NewtonSolver::link_changed(Index link) {
  aside_.reset();
  if (iteration_) changed_links_.push_back(link);
}

void NewtonSolver::network_changed() {
  iteration_.reset();
  aside_.reset();
  std::erase_if(roaming_, [&](Index junction) { return network_->nodes[junction].emitter <= 0; });
}

void NewtonSolver::emitter_resized(Index junction) {
  aside_.reset();
  const bool emits = network_->nodes[junction].emitter > 0;
  if (iteration_ && iteration_->update_emitter(junction)) {
    if (!emits) iteration_.reset();
    return;
  }
  if (emits == (std::ranges::find(roaming_, junction) != roaming_.end())) return;
  if (emits) {
    roaming_.push_back(junction);
  } else {
    std::erase(roaming_, junction);
  }
  roaming_changed_ = true;
  trials_since_roaming_ = 0;
  if (roaming_.size() <= RoamingEmitters::most) return;
  roaming_.clear();
  iteration_.reset();
}

void NewtonSolver::take_in_changes(const HydraulicState& state) {
  for (const Index link : changed_links_) {
    if (!iteration_) break;
    rules_->link_changed(link);
    if (!iteration_->update_link(link, state)) iteration_.reset();
  }
  changed_links_.clear();
  // By then an emitter that stays has cost as much as a new basis.
  constexpr int most_roaming_trials = 200;
  const bool moved = std::exchange(roaming_changed_, false);
  if (trials_since_roaming_ > most_roaming_trials || (moved && iteration_ && !iteration_->place_emitters(roaming_))) {
    roaming_.clear();
    trials_since_roaming_ = 0;
    iteration_.reset();
  }
}

Index NewtonSolver::analyse(const HydraulicState& state) {
  demands_kept_ = false;
  iteration_.reset();
  if (aside_ && aside_->covers(state)) {
    roaming_.clear();
    iteration_ = std::move(aside_);
    return no_index;
  }
  aside_.reset();
  // The second round gives the new emitters branches after all.
  for (;; roaming_.clear()) {
    const Roles roles(*network_, state, settings_.rescue, roaming_);
    if (roles.stranded_node != no_index && !roaming_.empty()) continue;
    if (roles.stranded_node != no_index) return roles.stranded_node;
    anchored_node_ = roles.anchored_node;
    rules_.emplace(*network_, settings_.rescue);
    iteration_ = std::make_unique<NewtonIteration>(*network_, roles, Layout(*network_, roles), settings_, watch_);
    if (iteration_->place_emitters(roaming_)) return no_index;
  }
}

SolverFigures NewtonSolver::figures() const {
  SolverFigures figures = figures_;
  if (figures.analyses > 0) figures.loops = loop_count(*network_);
  return figures;
}

Index NewtonSolver::prepare(HydraulicState& state) {
  take_in_changes(state);
  if (!iteration_ || !iteration_->covers(state)) {
    if (const Index stranded = analyse(state); stranded != no_index) return stranded;
    const int analyses = figures_.analyses + 1;
    figures_ = iteration_->figures();
    figures_.analyses = analyses;
    flows_stale_ = true;
  }
  if (std::exchange(flows_stale_, false)) iteration_->load_flows(state);
  return no_index;
}

}  // namespace loopflow
