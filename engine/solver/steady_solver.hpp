#pragma once

// Makes the solver that the settings ask for. This is the only place that knows them all.

#include <memory>

#include "engine/solver/interface/solver.hpp"

namespace loopflow {

/// The network must outlive the solver.
std::unique_ptr<SteadySolver> make_solver(const Network& network, const SolverSettings& settings);

}  // namespace loopflow
