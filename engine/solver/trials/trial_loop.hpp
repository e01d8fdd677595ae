#pragma once

// EPANET's schedule of trials and status checks. Keeping to it is what gives EPANET's answers: where several states are
// valid, or the accuracy is loose, the result depends on when each status is looked at.

#include "engine/solver/interface/solver.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {

struct TrialResult {
  /// The loop fills in the trial's number.
  TrialEvent event;
  /// Set if no step could be taken: an active valve to blame, or else a junction whose head is undetermined.
  Index ill_conditioned_valve = no_index;
  Index undetermined_node = no_index;
};

/// One way of improving the flows while the statuses stay as they are.
class Iteration {
 public:
  virtual ~Iteration() = default;

  /// Takes `relaxation` times a step. In `state` it must update at least the flows and end heads of the links that
  /// StatusRules governs, and the heads that controls watch.
  virtual TrialResult take_step(HydraulicState& state, double relaxation, bool with_residuals) = 0;
  /// The errors left by the last step.
  virtual Imbalance imbalance(const HydraulicState& state) = 0;
  /// Whether pressure-driven demands and leaks agree with the heads.
  virtual bool outflows_settled(const HydraulicState& /*state*/) { return true; }
};

/// The model's HEADERROR and FLOWCHANGE limits and the outflows' own test, for a trial that meets the accuracy.
bool meets_further_criteria(const HydraulicOptions& options, Iteration& iteration, const HydraulicState& state,
                            SolverObserver& observer);

/// Runs trials until the flows and statuses settle or the limit in `options` is reached.
SolveOutcome run_trials(const HydraulicOptions& options, const StatusRules& rules, Iteration& iteration,
                        HydraulicState& state, SolverObserver& observer);

}  // namespace loopflow
