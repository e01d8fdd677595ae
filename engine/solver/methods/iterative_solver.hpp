#pragma once

#include <memory>

#include "engine/solver/interface/solver.hpp"

namespace loopflow {

/// The solver for every method but `Method::newton`. Its `solve` throws error 110 for a network that the method does
/// not take.
std::unique_ptr<SteadySolver> make_iterative_solver(const Network& network, const SolverSettings& settings);

/// `settings.max_trials`, or else the method's own limit.
int trial_limit(const SolverSettings& settings);

/// The basis that the settings mean for these methods.
BasisKind chosen_basis(const SolverSettings& settings);

}  // namespace loopflow
