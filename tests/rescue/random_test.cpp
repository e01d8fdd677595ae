#include <doctest/doctest.h>

#include "engine/simulation/simulation.hpp"
#include "tests/support/state_check.hpp"
#include "tests/support/valve_network.hpp"

namespace loopflow::testing {
namespace {

constexpr int network_count = 1000;

struct Tally {
  int solved = 0;
  int falsely_claimed = 0;
};

template <class Change>
Tally solve_planted(int count, const SolverSettings& settings, Change change) {
  Tally tally;
  for (int seed = 0; seed < count; ++seed) {
    Network network = valve_network(seed).network;
    change(network);
    SimulationObserver observer;
    Simulation simulation(network, settings, observer);
    const SolveOutcome& outcome = simulation.solve().solve;
    if (!outcome.balanced || outcome.over_limit || outcome.is_doubtful()) continue;
    const std::string violation = StateCheck(network).violation(simulation.state());
    ++(violation.empty() ? tally.solved : tally.falsely_claimed);
    if (settings.rescue) CHECK_MESSAGE(violation == "", "seed ", seed);
  }
  return tally;
}

TEST_CASE("the planted state of every valve network is valid") {
  for (int seed = 0; seed < network_count; ++seed) {
    const PlantedNetwork planted = valve_network(seed);
    CHECK_MESSAGE(StateCheck(planted.network).violation(planted.solution) == "", "seed ", seed);
  }
}

TEST_CASE("nearly all valve networks are solved, and no other is claimed") {
  const Tally rescued = solve_planted(network_count, {}, [](Network&) {});
  const Tally plain = solve_planted(network_count, {.rescue = false}, [](Network&) {});
  CHECK(solve_planted(network_count, {.restart_pumps = true}, [](Network&) {}).solved == network_count);
  MESSAGE("solved ", rescued.solved, " with the rescue; without it ", plain.solved, ", and ", plain.falsely_claimed,
          " falsely");
  CHECK(rescued.solved >= 995);
  CHECK(plain.solved < 900);
  CHECK(plain.falsely_claimed > 0);
}

TEST_CASE("the rescue alone solves valve networks") {
  constexpr int count = 200;
  SUBCASE("with fixed demands") {
    CHECK(solve_planted(count, {}, [](Network& network) { network.hydraulics.max_trials = 1; }).solved == count);
  }
  SUBCASE("with pressure-driven demands, emitters and leaks") {
    const auto add_outflows = [](Network& network) {
      network.hydraulics.max_trials = 1;
      network.hydraulics.demand_model = DemandModel::pressure_driven;
      network.hydraulics.required_pressure = 150;
      network.hydraulics.emitter_backflow = false;
      network.nodes[3].emitter = 0.01;
      for (Link& link : network.links) link.leak_area = link.leak_expansion = link.type == LinkType::pipe ? 0.01 : 0;
    };
    CHECK(solve_planted(count, {}, add_outflows).solved == count);
  }
}

}  // namespace
}  // namespace loopflow::testing
