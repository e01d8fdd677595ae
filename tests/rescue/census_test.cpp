// The counts that the README and docs/rescue.md quote: how many valve networks each engine solves, from the same .inp.

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cstdlib>

#include "engine/simulation/simulation.hpp"
#include "io/inp/writer.hpp"
#include "io/results/result_set.hpp"
#include "platform/process.hpp"
#include "platform/shared_library.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/state_check.hpp"
#include "tests/support/valve_network.hpp"

namespace loopflow::testing {
namespace {

constexpr int census_size = 1000;
/// The finest that an .inp can ask for.
constexpr double census_accuracy = 1e-5;

struct Census {
  int valid = 0;
  int invalid = 0;
  int given_up = 0;
};

PlantedNetwork census_network(int seed) {
  PlantedNetwork planted = valve_network(seed);
  planted.network.hydraulics.accuracy = census_accuracy;
  return planted;
}

/// `solve` takes a seed and its network, and replaces the state by its own. It returns false if it gave up.
template <class Solve>
Census take_census(const char* engine, Solve solve) {
  Census census;
  for (int seed = 0; seed < census_size; ++seed) {
    auto [network, state] = census_network(seed);
    if (solve(seed, network, state)) {
      ++(StateCheck(network).violation(state).empty() ? census.valid : census.invalid);
    } else {
      ++census.given_up;
    }
  }
  MESSAGE(fmt::format("{}: {} valid, {} invalid, {} given up", engine, census.valid, census.invalid, census.given_up));
  return census;
}

Census loopflow_census(const SolverSettings& settings) {
  return take_census("loopflow", [&](int /*seed*/, const Network& network, HydraulicState& state) {
    SimulationObserver observer;
    Simulation simulation(network, settings, observer);
    const SolveOutcome& outcome = simulation.solve().solve;
    state = simulation.state();
    return outcome.balanced && !outcome.over_limit && !outcome.is_doubtful();
  });
}

/// Whether EPANET's code tells of an unbalanced or unstable system, or of an error.
bool epanet_gave_up(int code) { return code == 1 || code == 2 || code > 100; }

/// EPANET's state for a network in feet and ft3/s. Returns its code.
int solve_with_peer(const SharedLibrary& peer, const Network& network, HydraulicState& state) {
  constexpr int head = 10, flow = 8, detailed_status = 16;
  const ScratchFolder folder;
  write_inp(network, folder.path("model.inp"));
  void* project = nullptr;
  long time = 0;
  peer.call("EN_createproject", &project);
  REQUIRE(peer.call("EN_open", project, folder.path("model.inp").c_str(), folder.path("model.rpt").c_str(), "") == 0);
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

/// Takes the junctions' heads, the flows and the statuses from a binary file in feet and ft3/s.
void read_state(const std::string& path, const Network& network, HydraulicState& state) {
  const std::unique_ptr<ResultSet> results = open_results(path, path);
  const Network& listed = results->contents().network;
  Period period(listed.node_count(), listed.link_count());
  results->read(0, period);
  for (Index i = 0; i < listed.junction_count; ++i) {
    state.head[network.find_node(listed.nodes[i].id)] = period[Field::head][i];
  }
  for (Index i = 0; i < listed.link_count(); ++i) {
    const Index link = network.find_link(listed.links[i].id);
    state.flow[link] = period[Field::flow][i];
    state.status[link] = static_cast<LinkStatus>(period[Field::status][i]);
  }
}

TEST_CASE("census of loopflow") {
  const Census rescued = loopflow_census({});
  CHECK(rescued.valid >= 998);
  CHECK(loopflow_census({.rescue = false}).valid < 900);
}

// EPANET_LIBRARY=path/libepanet2.so build/tests/test_rescue --test-case='census*'
TEST_CASE("census of a native EPANET" * doctest::skip(std::getenv("EPANET_LIBRARY") == nullptr)) {
  const SharedLibrary peer(std::getenv("EPANET_LIBRARY"));
  const Census census = take_census("EPANET", [&](int /*seed*/, const Network& network, HydraulicState& state) {
    return !epanet_gave_up(solve_with_peer(peer, network, state));
  });
  CHECK(census.valid < 995);
}

// .ci/checks/census runs this. WebAssembly rounds alike on every machine, so the count is exact.
TEST_CASE("census of the reference" * doctest::skip(std::getenv("EPANET_REFERENCE") == nullptr)) {
  const ScratchFolder folder;
  for (int seed = 0; seed < census_size; ++seed) {
    write_inp(census_network(seed).network, folder.path(fmt::format("{}.inp", seed)));
  }
  const std::string script = source_path("tests/rescue/run_reference.mjs");
  REQUIRE(run_program({"node", script, std::getenv("EPANET_REFERENCE")}, folder.path()).exit_status == 0);
  const Census census = take_census("EPANET", [&](int seed, const Network& network, HydraulicState& state) {
    if (epanet_gave_up(std::stoi(read_file(folder.path(fmt::format("{}.code", seed)))))) return false;
    read_state(folder.path(fmt::format("{}.out", seed)), network, state);
    return true;
  });
  CHECK(census.valid == 587);
}

}  // namespace
}  // namespace loopflow::testing
