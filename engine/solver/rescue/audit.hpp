#pragma once

#include <optional>
#include <vector>

#include "engine/solver/newton/newton_solver.hpp"
#include "engine/solver/rescue/rescue.hpp"

namespace loopflow {

/// The head loss error, in ft, that a model's own accuracy does not excuse.
double gross_head_error(const HydraulicOptions& options);

/// Looks over what Newton's method left. On a valid state it costs a small part of one trial.
class Audit {
 public:
  explicit Audit(const Network& network) : network_(&network) {}

  /// The gravest fault in the last solve of `solver`.
  std::optional<StateFault> find_fault(NewtonSolver& solver, const SolveOutcome& outcome, const HydraulicState& state,
                                       double head_error_limit);

  /// The link that is most forced to pass flow, if any is.
  std::optional<StateFault> find_forced_link(const std::vector<Index>& devices, const HydraulicState& state) const;

  /// Whether a constant-power pump has a source to draw from and somewhere to deliver.
  bool can_run(Index pump, const HydraulicState& state);

 private:
  std::optional<StateFault> examine(const StatusRules::Subject& subject, const HydraulicState& state);
  /// Whether water can leave the network downstream of a link, or enter it upstream, other than through `avoided`.
  bool finds_way(Index start, bool downstream, Index avoided, Index goal, const HydraulicState& state);

  const Network* network_;
  std::optional<Graph> graph_;
  std::vector<char> reached_;
  std::vector<Index> front_;
};

}  // namespace loopflow
