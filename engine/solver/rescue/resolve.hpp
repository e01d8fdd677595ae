#pragma once

#include <optional>

#include "engine/solver/interface/flaws.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {

/// Finds a valid state from scratch by the interior-point method, opening valves that cannot hold their settings,
/// stopping constant-power pumps that have nowhere to deliver, and obeying pressure controls. Returns what it took, or
/// nothing if it failed; `state` is then in no useful condition.
std::optional<Remedy> resolve_statuses(const Network& network, const StatusRules& rules, HydraulicState& state,
                                       SolverObserver& observer);

}  // namespace loopflow
