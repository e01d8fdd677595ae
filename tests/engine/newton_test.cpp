#include <doctest/doctest.h>

#include <cmath>

#include "engine/laws/link_law.hpp"
#include "engine/simulation/simulation.hpp"
#include "engine/topology/cycle_basis.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/state_check.hpp"
#include "tests/support/valve_network.hpp"

namespace loopflow::testing {
namespace {

Network tight_network(int seed, Seconds duration = 0) {
  Network network = random_network(seed, {.junctions = 5 + seed % 70,
                                          .extra_pipes = seed % 40,
                                          .reservoirs = 1 + seed % 3,
                                          .tanks = seed % 2,
                                          .formula = static_cast<HeadLossFormula>(seed / 3 % 3),
                                          .duration = duration});
  network.hydraulics.accuracy = 1e-8;
  return network;
}

HydraulicState steady_state(const Network& network, const SolverSettings& settings = {}) {
  SimulationObserver observer;
  Simulation simulation(network, settings, observer);
  REQUIRE(simulation.solve().solve.balanced);
  return simulation.state();
}

void check_same_state(const HydraulicState& first, const HydraulicState& second) {
  for (std::size_t i = 0; i < first.flow.size(); ++i) CHECK(first.flow[i] == doctest::Approx(second.flow[i]));
  for (std::size_t i = 0; i < first.head.size(); ++i) CHECK(first.head[i] == doctest::Approx(second.head[i]));
}

TEST_CASE("continuity and every head loss hold at each step of random networks") {
  for (int seed = 0; seed < 150; ++seed) {
    const Network network = tight_network(seed, 6 * seconds_per_hour);
    SimulationObserver observer;
    Simulation simulation(network, {.rescue = false}, observer);
    do {
      REQUIRE(simulation.solve().solve.balanced);
      CHECK_MESSAGE(StateCheck(network).violation(simulation.state(), {1e-9, 1e-6}) == "", "seed ", seed);
    } while (simulation.advance() > 0);
  }
}

TEST_CASE("the losses around every loop of a basis that the solver did not use sum to zero") {
  for (int seed = 0; seed < 150; ++seed) {
    const Network network = tight_network(seed);
    const HydraulicState state = steady_state(network);
    const std::vector<LinkLaw> laws = link_laws(network);
    const Graph graph = network_graph(network);
    const SpanningTree tree(graph, {});
    const CycleBasis loops = tree_loops(graph, tree, tree.chords);
    for (Index loop = 0; loop < loops.size(); ++loop) {
      double sum = 0;
      for (const Arc arc : loops.loop(loop)) sum += arc.orient(laws[arc.edge()].loss(state).head);
      CHECK(std::abs(sum) < 1e-6);
    }
  }
}

TEST_CASE("emitters, leaks and pressure-driven demands agree with the heads in either space") {
  for (int seed = 0; seed < 60; ++seed) {
    Network network = tight_network(seed);
    network.hydraulics.demand_model = DemandModel::pressure_driven;
    network.hydraulics.minimum_pressure = 155;
    network.hydraulics.required_pressure = 185;
    network.hydraulics.pressure_exponent = seed % 2 == 0 ? 0.5 : 0.7;
    network.nodes[2].emitter = 0.02;
    network.links[1].leak_area = 2;
    network.links[2].leak_expansion = 0.1;
    for (const Space space : {Space::loops, Space::nodes}) {
      CHECK_MESSAGE(StateCheck(network).violation(steady_state(network, {.space = space}), {2e-4, 1e-4}) == "", "seed ",
                    seed);
    }
  }
}

TEST_CASE("loop space and node space take the same first steps among valves and pumps") {
  for (int seed = 0; seed < 100; ++seed) {
    const Network network = valve_network(seed).network;
    SimulationObserver observer;
    Simulation loops(network, {.space = Space::loops, .rescue = false, .max_trials = 1}, observer);
    Simulation nodes(network, {.space = Space::nodes, .rescue = false, .max_trials = 1}, observer);
    CHECK(loops.solve().solve.relative_flow_change ==
          doctest::Approx(nodes.solve().solve.relative_flow_change).epsilon(1e-3));
  }
}

TEST_CASE("a changed network is solved as a fresh one is, on the same analysis") {
  Network network = tight_network(34);
  network.nodes[4].emitter = 0.01;
  SimulationObserver observer;
  Simulation simulation(network, {}, observer);
  simulation.solve();
  Dice dice(3);
  for (int round = 0; round < 20; ++round) {
    const Index link = dice.below(network.link_count());
    network.links[link].diameter = dice.between(0.5, 2);
    simulation.link_changed(link);
    const Index junction = dice.below(network.junction_count);
    network.nodes[junction].demands[0].base = dice.between(0, 0.3);
    simulation.demand_changed(junction);
    network.nodes[4].emitter = dice.between(0.005, 0.02);
    simulation.emitter_resized(4);
    simulation.restart(round % 2 == 0);
    simulation.solve();
    check_same_state(simulation.state(), steady_state(network));
  }
  CHECK(simulation.figures().analyses == 1);
}

TEST_CASE("the three factorisations take the same trials among valves and pumps") {
  for (int seed = 0; seed < 60; ++seed) {
    const Network network = valve_network(seed).network;
    SimulationObserver observer;
    const auto first_change = [&](FactorKind factor) {
      const SolverSettings settings{
          .space = seed % 3 == 0 ? Space::nodes : Space::loops, .rescue = false, .max_trials = 1, .factor = factor};
      return Simulation(network, settings, observer).solve().solve.relative_flow_change;
    };
    CHECK(first_change(FactorKind::cholmod) == doctest::Approx(first_change(FactorKind::automatic)));
    CHECK(first_change(FactorKind::builtin) == doctest::Approx(first_change(FactorKind::automatic)));
  }
}

TEST_CASE("emitters that move take the trials that their own branches would, on the first analysis") {
  for (int seed = 20; seed < 60; ++seed) {
    CAPTURE(seed);
    Network network = tight_network(seed);
    network.hydraulics.accuracy = 1e-6;
    const SolverSettings settings{.space = seed % 2 == 0 ? Space::nodes : Space::loops};
    SimulationObserver observer;
    Simulation simulation(network, settings, observer);
    simulation.solve();
    Dice dice(seed);
    std::vector<Index> emitting(1 + seed % 4);
    for (int round = 0; round < 10; ++round) {
      for (Index& junction : emitting) {
        network.nodes[junction].emitter = 0;
        simulation.emitter_resized(junction);
        junction = dice.below(network.junction_count);
        network.nodes[junction].emitter = dice.between(0.005, 0.05);
        simulation.emitter_resized(junction);
      }
      simulation.restart(true);
      Simulation fresh(network, settings, observer);
      CHECK(simulation.solve().solve.trials == fresh.solve().solve.trials);
      check_same_state(simulation.state(), fresh.state());
      CHECK(StateCheck(network).violation(simulation.state(), {1e-6, 1e-4}) == "");
    }
    CHECK(simulation.figures().analyses == 1);
  }
}

TEST_CASE("an emitter that is added during a run draws its water to the end, and counts in the balance") {
  Network network = tight_network(35, 200 * seconds_per_hour);
  struct Listener : SimulationObserver {
    void on_finish(const FlowBalance& found) override { balance = found; }
    FlowBalance balance;
  } listener;
  Simulation simulation(network, {}, listener);
  simulation.solve();
  network.nodes[7].emitter = 0.02;
  simulation.emitter_resized(7);
  do {
    REQUIRE(simulation.solve().solve.balanced);
    CHECK(StateCheck(network).violation(simulation.state(), {1e-6, 1e-4}) == "");
  } while (simulation.advance() > 0);
  CHECK(listener.balance.emitter_flow > 0.1);
  CHECK(listener.balance.ratio == doctest::Approx(1));
  CHECK(simulation.figures().analyses == 2);
}

TEST_CASE("the errors of a solve are the same after the tanks have moved on") {
  const Network network = tight_network(5, seconds_per_day);
  SimulationObserver observer;
  Simulation simulation(network, {}, observer);
  simulation.solve();
  const double error = simulation.imbalance().head_error;
  simulation.advance();
  CHECK(simulation.imbalance().head_error == error);
}

TEST_CASE("closing each pipe in turn gives what a fresh solve gives") {
  Network network = tight_network(34);
  SimulationObserver observer;
  Simulation simulation(network, {}, observer);
  simulation.solve();
  for (Index link = 0; link < network.link_count(); ++link) {
    CAPTURE(link);
    network.links[link].initial_status = LinkStatus::closed;
    simulation.link_changed(link);
    simulation.restart(true);
    simulation.solve();
    check_same_state(simulation.state(), steady_state(network));
    network.links[link].initial_status = LinkStatus::open;
    simulation.link_changed(link);
  }
  CHECK(simulation.figures().analyses == 1);
}

}  // namespace
}  // namespace loopflow::testing
