#pragma once

#include "engine/solver/rescue/audit.hpp"
#include "engine/solver/trials/trial_counter.hpp"

namespace loopflow {

/// Follows EPANET's procedure, and where that ends anywhere but in a valid state, carries on: first with more trials of
/// the same kind, then by the interior-point method. If neither does better, the state stays as EPANET leaves it.
class RescuingSolver final : public SteadySolver {
 public:
  RescuingSolver(const Network& network, const SolverSettings& settings)
      : network_(&network), settings_(settings), newton_(network, settings), audit_(network) {}

  SolveOutcome solve(HydraulicState& state, SolverObserver& observer) override;
  Imbalance imbalance(const HydraulicState& state) override {
    return resolved_ ? Imbalance{} : newton_.imbalance(state);
  }

  void flows_changed() override { newton_.flows_changed(); }
  void link_changed(Index link) override { newton_.link_changed(link); }
  void emitter_resized(Index junction) override { newton_.emitter_resized(junction); }
  void network_changed() override { newton_.network_changed(); }
  void demands_kept() override { newton_.demands_kept(); }
  std::optional<SolveOutcome> solve_aside(HydraulicState& state) override { return newton_.solve_aside(state); }

  SolverFigures figures() const override { return newton_.figures(); }
  void start_timing(PhaseTimes& times) override { newton_.start_timing(times); }

 private:
  SolveOutcome rescue(const StateFault& fault, SolveOutcome outcome, HydraulicState& state, TrialCounter& counter);
  bool try_more_trials(bool damped, HydraulicState& state, SolverObserver& observer);
  void release_valves(HydraulicState& state) const;

  const Network* network_;
  SolverSettings settings_;
  NewtonSolver newton_;
  Audit audit_;
  /// The last state came from the interior-point method, which leaves no error to speak of.
  bool resolved_ = false;
};

}  // namespace loopflow
