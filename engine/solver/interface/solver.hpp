#pragma once

#include <optional>

#include "engine/model/state.hpp"
#include "engine/solver/interface/events.hpp"
#include "engine/solver/interface/failure.hpp"
#include "engine/solver/interface/flaws.hpp"
#include "engine/solver/interface/settings.hpp"

namespace loopflow {

struct SolveOutcome {
  /// One more than the limit if the trials ran out, as EPANET counts them.
  int trials = 0;
  double relative_flow_change = 0;
  /// The last trial met the accuracy.
  bool balanced = false;
  /// The trials ended of their own accord, and the state is that of the last one.
  bool settled = false;
  /// The model's trial limit was passed.
  bool over_limit = false;
  /// A junction whose head the equations do not determine. The state is then not a solution.
  Index undetermined_node = no_index;
  /// Why a method other than `Method::newton` left the network unbalanced.
  std::optional<IterationFailure> failure;
  /// Where EPANET's procedure did not end in a valid state, what was wrong and what was done.
  std::optional<Rescue> rescue;
  /// A link that is forced to pass flow, since the model has no solution.
  std::optional<StateFault> forced;
  /// A link that had Flaw::misread_trickle, whatever else was wrong.
  Index misread_link = no_index;

  /// Whether the state differs from EPANET's on purpose.
  bool is_rescued() const { return rescue && rescue->remedy > Remedy::not_wanted; }
  /// Whether a fault is known to remain in the state.
  bool is_doubtful() const { return forced || (rescue && rescue->remedy <= Remedy::not_wanted); }
};

/// The size of the problem as the solver sees it.
struct SolverFigures {
  Space space = Space::loops;
  /// The network's, as `loop_count` has them.
  Index loops = 0;
  /// A solver may add some for valves, pumps and outflows.
  Index unknowns = 0;
  std::int64_t jacobian_nonzeros = 0;  ///< in one triangle, with the diagonal
  std::int64_t factor_nonzeros = 0;
  int analyses = 0;  ///< how often the basis and the symbolic factor were built
  /// Of the multiply-adds of a factorisation, from 0 to 1.
  double cholmod_share = 0;
};

/// Seconds spent in each phase, once `SteadySolver::start_timing` has been called.
struct PhaseTimes {
  double basis = 0;
  double head_loss = 0;
  double assembly = 0;
  double factor = 0;
  double solve = 0;
};

/// Finds one steady state.
class SteadySolver {
 public:
  virtual ~SteadySolver() = default;

  /// Takes full demands, fixed heads, statuses and settings from `state`, and leaves the solution there. It starts from
  /// the flows of its last solution, or from those in `state` the first time and after `flows_changed`.
  virtual SolveOutcome solve(HydraulicState& state, SolverObserver& observer) = 0;

  /// The errors left by the last trial of `solve`.
  virtual Imbalance imbalance(const HydraulicState& state) = 0;

  virtual void flows_changed() {}
  /// A link's dimensions, curve, initial status or setting changed, or its status or setting in the state.
  virtual void link_changed(Index /*link*/) {}
  /// An emitter's coefficient changed, perhaps from zero or to it.
  virtual void emitter_resized(Index /*junction*/) { network_changed(); }
  /// Anything else in the network changed, short of which nodes and links there are.
  virtual void network_changed() {}

  virtual SolverFigures figures() const = 0;
  virtual void start_timing(PhaseTimes& /*times*/) {}

  /// A promise that the next solve gets the state that the last one left, with the same full demands.
  virtual void demands_kept() {}
  /// Solves a state with storage laws by EPANET's procedure alone, and keeps the flows of the last solution for the
  /// next `solve`. Returns nothing if this solver has no such means.
  virtual std::optional<SolveOutcome> solve_aside(HydraulicState& /*state*/) { return std::nullopt; }
};

}  // namespace loopflow
