#pragma once

#include "engine/solver/interface/solver.hpp"
#include "engine/solver/trials/trial_counter.hpp"

namespace loopflow {

/// The solves that make up one time step, with one outcome and one count of trials for them all.
class RepeatedSolve {
 public:
  RepeatedSolve(SteadySolver& solver, SolverObserver& observer) : solver_(&solver), counter_(observer) {}

  /// Returns false if the state has no solution.
  bool operator()(HydraulicState& state) {
    const std::optional<Rescue> earlier = outcome_.is_rescued() ? outcome_.rescue : std::nullopt;
    if (solves_ > 0) solver_->demands_kept();
    outcome_ = solver_->solve(state, counter_);
    if (solves_++ > 0) outcome_.trials = counter_.trials();
    if (!outcome_.rescue) outcome_.rescue = earlier;
    return outcome_.undetermined_node == no_index;
  }

  SteadySolver& solver() const { return *solver_; }
  const SolveOutcome& outcome() const { return outcome_; }
  /// For one that a remedy of the caller's replaces.
  void forget_rescue() { outcome_.rescue.reset(); }

 private:
  SteadySolver* solver_;
  TrialCounter counter_;
  SolveOutcome outcome_;
  int solves_ = 0;
};

}  // namespace loopflow
