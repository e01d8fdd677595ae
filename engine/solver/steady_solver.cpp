#include "engine/solver/steady_solver.hpp"

#include "engine/solver/newton/newton_solver.hpp"

namespace loopflow {

std::unique_ptr<SteadySolver> make_solver(const Network& network, const SolverSettings& settings) {
  return std::make_unique<NewtonSolver>(network, settings);
}

}  // namespace loopflow
