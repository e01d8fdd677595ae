// Shapes that are hard for a loop solver.

#include <doctest/doctest.h>

#include "engine/simulation/simulation.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/state_check.hpp"

namespace loopflow::testing {
namespace {

SolverFigures figures_of_solve(Network network, Space space = Space::automatic) {
  network.hydraulics.accuracy = 1e-7;
  SimulationObserver observer;
  Simulation simulation(network, {.space = space}, observer);
  REQUIRE(simulation.solve().solve.balanced);
  CHECK(StateCheck(network).violation(simulation.state(), {}) == "");
  return simulation.figures();
}

/// A main with a service pipe to each customer.
Network main_with_services(Index customers) {
  NetworkBuilder builder;
  for (Index i = 0; i < 2 * customers; ++i) builder.junction(10, i < customers ? 0 : 0.001);
  builder.pipe(builder.reservoir(200), 0, 30, 1);
  for (Index i = 0; i < customers; ++i) {
    if (i > 0) builder.pipe(i - 1, i, 30, 1);
    builder.pipe(i, customers + i, 30, 0.1);
  }
  return std::move(builder.network);
}

TEST_CASE("parallel pipes share the flow, and give a sparse matrix in either space") {
  constexpr Index count = 3000;
  NetworkBuilder builder;
  builder.junction(0, 0);
  builder.junction(0, count * 0.1);
  builder.pipe(builder.reservoir(200), 0, 10, 15);
  for (Index i = 0; i < count; ++i) builder.pipe(0, 1, 300, 0.3);
  CHECK(figures_of_solve(builder.network).space == Space::nodes);
  CHECK(figures_of_solve(builder.network, Space::loops).factor_nonzeros < 10 * count);

  SimulationObserver observer;
  Simulation simulation(builder.network, {.space = Space::loops}, observer);
  simulation.solve();
  for (Index pipe = 1; pipe <= count; ++pipe) CHECK(simulation.state().flow[pipe] == doctest::Approx(0.1));
}

TEST_CASE("the space follows the work") {
  CHECK(figures_of_solve(random_network(1, {.junctions = 3000, .extra_pipes = 300})).space == Space::loops);

  Network services = main_with_services(1000);
  CHECK(figures_of_solve(services).space == Space::loops);
  services.hydraulics.demand_model = DemandModel::pressure_driven;
  services.hydraulics.required_pressure = 60;
  CHECK(figures_of_solve(services).space == Space::nodes);

  CHECK(figures_of_solve(random_network(2, {.junctions = 2000, .extra_pipes = 600, .tanks = 1000})).space ==
        Space::nodes);
}

}  // namespace
}  // namespace loopflow::testing
