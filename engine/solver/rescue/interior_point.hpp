#pragma once

// Finds all flows and statuses together, so that no status can cycle. Every restraint is softened (soft_branch.hpp),
// and damped Newton steps follow the solution while the softness falls to nothing.
//
// Each branch's flow rises with the head upstream and falls with the head downstream, also for a PRV or PSV. So the
// Jacobian in the heads is an M-matrix, and each softened problem has one solution. It is unsymmetric because a held
// head acts on the flow at the valve's other end, which EPANET's step takes from the trial before.

#include <vector>

#include "engine/solver/interface/solver.hpp"
#include "engine/solver/rescue/restraint.hpp"

namespace loopflow {

/// Uses no flow or junction head of `state`, and changes it only on success. `restraints` has one for each link.
SolveOutcome solve_interior_point(const Network& network, const std::vector<Restraint>& restraints,
                                  HydraulicState& state, SolverObserver& observer);

}  // namespace loopflow
