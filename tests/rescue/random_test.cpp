#include <doctest/doctest.h>

#include <cstdlib>

#include "engine/simulation/simulation.hpp"
#include "io/inp/writer.hpp"
#include "platform/shared_library.hpp"
#include "tests/support/paths.hpp"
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

/// EPANET's state for a network in feet and ft3/s. Returns its code.
int solve_with_peer(const SharedLibrary& peer, const Network& network, HydraulicState& state) {
  constexpr int accuracy = 1, head = 10, flow = 8, detailed_status = 16;
  const ScratchFolder folder;
  write_inp(network, folder.path("model.inp"));
  void* project = nullptr;
  long time = 0;
  peer.call("EN_createproject", &project);
  REQUIRE(peer.call("EN_open", project, folder.path("model.inp").c_str(), folder.path("model.rpt").c_str(), "") == 0);
  peer.call("EN_setoption", project, accuracy, network.hydraulics.accuracy);
  peer.call("EN_openH", project);
  peer.call("EN_initH", project, 0);
  const int code = peer.call("EN_runH", project, &time);
  for (Index node = 0; node < network.node_count(); ++node) {
    int index = 0;
    peer.call("EN_getnodeindex", project, network.nodes[node].id.c_str(), &index);
    peer.call("EN_getnodevalue", project, index, head, &state.head[node]);
  }
  for (Index link = 0; link < network.link_count(); ++link) {
    int index = 0;
    double status = 0;
    peer.call("EN_getlinkindex", project, network.links[link].id.c_str(), &index);
    peer.call("EN_getlinkvalue", project, index, flow, &state.flow[link]);
    peer.call("EN_getlinkvalue", project, index, detailed_status, &status);
    state.status[link] = static_cast<LinkStatus>(status);
  }
  peer.call("EN_closeH", project);
  peer.call("EN_deleteproject", project);
  return code;
}

// EPANET_LIBRARY=path/libepanet2.so build/tests/test_rescue --test-case='EPANET*'
TEST_CASE("EPANET solves fewer of them" * doctest::skip(std::getenv("EPANET_LIBRARY") == nullptr)) {
  const SharedLibrary peer(std::getenv("EPANET_LIBRARY"));
  Tally tally;
  for (int seed = 0; seed < network_count; ++seed) {
    PlantedNetwork planted = valve_network(seed);
    const int code = solve_with_peer(peer, planted.network, planted.solution);
    const bool gave_up = code == 1 || code == 2 || code > 100;
    if (!gave_up)
      ++(StateCheck(planted.network).violation(planted.solution).empty() ? tally.solved : tally.falsely_claimed);
  }
  MESSAGE("EPANET solved ", tally.solved, ", and ended at an invalid state without giving up on ",
          tally.falsely_claimed);
  CHECK(tally.solved < 995);
}

}  // namespace
}  // namespace loopflow::testing
