#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/simulation/simulation.hpp"
#include "tests/support/network_builder.hpp"

namespace loopflow::testing {
namespace {

struct TankRun {
  int steps = 0;
  /// The water that the tanks gained or lost other than through their links, over what passed through them.
  double volume_error = 0;
  HydraulicState last;
};

TankRun run_tanks(const Network& network, bool rescue) {
  SimulationObserver observer;
  Simulation simulation(network, {.rescue = rescue}, observer);
  const HydraulicState& state = simulation.state();
  std::vector<double> expected = state.volume;
  double throughput = 0;
  TankRun run;
  for (Seconds step = 1; step > 0; ++run.steps) {
    const StepReport& report = simulation.solve();
    REQUIRE(report.solve.balanced);
    step = simulation.advance();
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const std::size_t node = network.junction_count + i;
      if (network.nodes[node].tank) expected[i] += state.outflow[node] * static_cast<double>(step);
    }
    for (Index node = 0; node < network.junction_count; ++node) {
      throughput += std::abs(state.outflow[node]) * static_cast<double>(step);
    }
  }
  for (std::size_t i = 0; i < expected.size(); ++i) run.volume_error += std::abs(expected[i] - state.volume[i]);
  run.volume_error /= throughput;
  run.last = state;
  return run;
}

/// Two tanks, each between a reservoir (links 0 and 2) and a junction (links 1 and 3).
NetworkBuilder tank_pair(double reservoir_head, double level, double demand) {
  NetworkBuilder builder;
  builder.junction(0, demand);
  builder.junction(0, 1.3 * demand);
  const Index reservoir = builder.reservoir(reservoir_head);
  for (Index junction = 0; junction < 2; ++junction) {
    const Index tank = builder.tank(100, level + 0.01 * junction, 10, 20);
    builder.pipe(reservoir, tank, 1000, 1);
    builder.pipe(tank, junction, 1000, 1);
  }
  builder.network.times.duration = 6 * seconds_per_hour;
  return builder;
}

TEST_CASE("full tanks that take turns are held by float valves") {
  NetworkBuilder builder = tank_pair(150, 9, 3.3);
  SUBCASE("fed by gravity") {}
  SUBCASE("with two inlets") { builder.pipe(2, 3, 30000, 0.5); }
  const Network& network = builder.network;
  REQUIRE(run_tanks(network, false).steps > 2000);

  const TankRun run = run_tanks(network, true);
  CHECK(run.steps < 60);
  CHECK(run.volume_error < 1e-3);
  for (const Index tank : {3, 4}) CHECK(run.last.head[tank] <= 110);
}

TEST_CASE("a held tank takes in what it gives out, and drains when the supply fails") {
  NetworkBuilder builder = tank_pair(150, 9, 3.3);
  Network& network = builder.network;
  const TankRun held = run_tanks(network, true);
  const Index tank = 3;
  const Index inlet = 0;
  CHECK(held.last.flow[inlet] == doctest::Approx(held.last.flow[inlet + 1]).epsilon(1e-4));
  CHECK(held.last.status[inlet] == LinkStatus::active);

  network.nodes[2].head_pattern = builder.pattern({1, 1, 1, 1, 1, 1, 0.7});
  network.times.duration += 60;
  const TankRun failed = run_tanks(network, true);
  CHECK(failed.last.status[inlet] == LinkStatus::open);
  CHECK(failed.last.outflow[tank] < 0);
}

TEST_CASE("an empty tank then gives out what it takes in") {
  NetworkBuilder builder = tank_pair(150, 9, 3.3);
  const Index tank = builder.tank(120, 20, 30, 20);
  const Index inlet = builder.pipe(2, tank, 1000, 0.25);
  const Index outlet = builder.pipe(tank, builder.reservoir(50), 1000, 0.5);
  const TankRun run = run_tanks(builder.network, true);
  CHECK(run.last.head[tank] == doctest::Approx(120));
  CHECK(run.last.flow[outlet] == doctest::Approx(run.last.flow[inlet]).epsilon(1e-3));
  CHECK(run.volume_error < 1e-3);
}

TEST_CASE("a tank that is a split second from full does not go on filling for a whole step") {
  NetworkBuilder builder = tank_pair(150, 5, 0.1);
  builder.network.nodes[3].tank->initial_head = 110 - 1e-3;
  builder.network.nodes[4].tank->area = 1e6;
  CHECK(run_tanks(builder.network, false).volume_error > 1);
  CHECK(run_tanks(builder.network, true).volume_error < 0.01);
}

TEST_CASE("demand that an empty tank cannot meet counts as a deficit") {
  struct Balance : SimulationObserver {
    void on_finish(const FlowBalance& balance) override { mean = balance; }
    FlowBalance mean;
  } observer;
  NetworkBuilder builder = tank_pair(150, 9, 3.3);
  builder.network.nodes[0].demands[0].pattern = builder.pattern({1, 1, 1, 5, 5, 5});
  Simulation simulation(builder.network, {}, observer);
  double inflow_when_empty = 0;
  do {
    simulation.solve();
    inflow_when_empty = std::max(inflow_when_empty, simulation.state().reported_flow(0));
  } while (simulation.advance() > 0);
  // For half of the run the demand is 16.5 ft3/s. It is met by an inflow of at most that, and by at most one tankful.
  const double tankful = circle_area(20) * 10 / (6 * seconds_per_hour);
  CHECK(observer.mean.demand_deficit > (16.5 - inflow_when_empty) / 2 - tankful);
  CHECK(observer.mean.demand_deficit < (16.5 - inflow_when_empty) / 2);
  // The steps before the valves were fitted were rounded to seconds, and the balance comes from the real volumes.
  CHECK(observer.mean.ratio == doctest::Approx(1).epsilon(1e-4));
}

TEST_CASE("a tank that fills now and then gets no float valve") {
  NetworkBuilder builder = tank_pair(150, 9, 0.1);
  builder.network.links[2].initial_status = LinkStatus::closed;
  builder.network.nodes[1].demands[0].base = 0;
  const TankRun run = run_tanks(builder.network, true);
  CHECK(!run.last.has_float_valves());
  CHECK(run.steps == run_tanks(builder.network, false).steps);
}

}  // namespace
}  // namespace loopflow::testing
