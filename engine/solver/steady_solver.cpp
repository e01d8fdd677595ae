#include "engine/solver/steady_solver.hpp"

#include "engine/solver/methods/iterative_solver.hpp"
#include "engine/solver/newton/newton_solver.hpp"
#include "engine/solver/rescue/rescuing_solver.hpp"

namespace loopflow {

std::unique_ptr<SteadySolver> make_solver(const Network& network, const SolverSettings& settings) {
  if (settings.method != Method::newton) return make_iterative_solver(network, settings);
  if (settings.rescue) return std::make_unique<RescuingSolver>(network, settings);
  return std::make_unique<NewtonSolver>(network, settings);
}

}  // namespace loopflow
