// The control of the time step's error, under --corrected.

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>

#include "engine/simulation/tanks.hpp"
#include "tests/departures/trace.hpp"
#include "tests/support/model_run.hpp"

namespace loopflow::testing {
namespace {

using doctest::Approx;

TEST_CASE("a tank drains as Torricelli's law says") {
  // Through an emitter of 5 L/s at 1 m, the root of the level falls by 0.005 * 3600 / (2 * 78.54) in an hour.
  const std::string model = R"(
[JUNCTIONS]
Hole 0 0
[TANKS]
T 0 4 0 5 10
[PIPES]
Out T Hole 1 1000 140
[EMITTERS]
Hole 5
[TIMES]
Duration 12
Hydraulic Timestep 4
Pattern Timestep 4
Report Timestep 4
)";
  const auto exact = [](double hours) { return std::pow(2 - hours * 0.005 * 3600 / (2 * 78.54), 2); };
  const Trace run(model, corrected);
  for (const double hours : {4, 8, 12}) {
    CHECK(std::abs(run.node("T", Field::pressure, hours) - exact(hours)) < 0.002);
    CHECK(run.node("Hole", Field::demand, hours) == Approx(5 * std::sqrt(exact(hours))).epsilon(2e-3));
  }
  CHECK(std::abs(Trace(model).node("T", Field::pressure, 8) - exact(8)) > 0.2);
  CHECK(run.departures() == Told{"time_step T"});
  CHECK(run.summary.flow_balance.ratio == Approx(1));
}

TEST_CASE("rules and pressure controls act when their condition is met") {
  // 20 L/s lower the tank by 0.9167 m an hour, so the outlet shuts within the second hour.
  const std::string model = R"(
[JUNCTIONS]
Foot 0 0
Town 0 0
[RESERVOIRS]
Sink 0
[TANKS]
T 30 4 0 5 10
[PIPES]
Riser T Foot 1 1000 140
Out Town Sink 10 300 140
[VALVES]
Limit Foot Town 300 FCV 20
[TIMES]
Duration 3
Rule Timestep 0:30
)";
  for (const std::string stop :
       {"[RULES]\nRULE 1\nIF TANK T LEVEL BELOW 2.9\nTHEN PIPE Out STATUS IS CLOSED",
        "[RULES]\nRULE 1\nIF JUNCTION Foot PRESSURE BELOW 32.9\nTHEN PIPE Out STATUS IS CLOSED",
        "[CONTROLS]\nLINK Out CLOSED IF NODE Foot BELOW 32.9"}) {
    CAPTURE(stop);
    CHECK(std::abs(Trace(model + stop, corrected).node("T", Field::pressure, 3) - 2.9) < 0.003);
    CHECK(!Trace(model + stop, corrected).departures().empty());
    CHECK(Trace(model + stop).node("T", Field::pressure, 3) < 2.7);
  }
}

TEST_CASE("a rule or control without a dead band does not bring the steps down to a second") {
  const std::string model = R"(
[JUNCTIONS]
Town 0 10
[RESERVOIRS]
Lake 50
[TANKS]
T 30 2 0 5 10
[PIPES]
In Lake T 500 150 120
Out T Town 100 200 120
[TIMES]
Duration 4
)";
  for (const std::string hold :
       {"[RULES]\nRULE 1\nIF TANK T LEVEL ABOVE 2\nTHEN PIPE In STATUS IS CLOSED\nELSE PIPE In STATUS IS OPEN",
        "[CONTROLS]\nLINK In OPEN IF NODE T BELOW 2\nLINK In CLOSED IF NODE T ABOVE 2.0005"}) {
    CAPTURE(hold);
    const Trace run(model + hold, corrected);
    CHECK(run.summary.steps < 4 * 3600 / 10);
    CHECK(std::abs(run.node("T", Field::pressure, 4) - 2) < 0.025);
  }
}

struct Levels {
  /// Each tank's, as a share of its range, at each reporting time.
  std::map<Seconds, std::vector<double>> shares;
  double trials = 0;
};

Levels day_of(Network network, bool is_corrected, Seconds step = 0) {
  network.hydraulics.corrected = is_corrected;
  Times& times = network.times;
  times.duration = std::min(times.duration, seconds_per_day);
  if (step > 0) times.hydraulic_step = times.rule_step = step;
  SimulationObserver nobody;
  Simulation simulation(network, {}, nobody);
  const HydraulicState& state = simulation.state();
  Levels levels;
  do {
    levels.trials += simulation.solve().solve.trials;
    if (state.time % times.report_step != 0) continue;
    for (const Index node : tank_nodes(network)) {
      const Tank& tank = *network.nodes[node].tank;
      levels.shares[state.time].push_back(state.head[node] / std::max(tank.max_head - tank.min_head, 1e-3));
    }
  } while (simulation.advance() > 0);
  return levels;
}

double distance(const Levels& one, const Levels& other) {
  double largest = 0;
  for (const auto& [time, shares] : one.shares) {
    for (std::size_t i = 0; i < shares.size(); ++i)
      largest = std::max(largest, std::abs(shares[i] - other.shares.at(time)[i]));
  }
  return largest;
}

TEST_CASE("the town's levels are those of a run with 5 s steps") {
  const Network town = read_inp(source_path("networks/town.inp")).network;
  CHECK(distance(day_of(town, true), day_of(town, false, 5)) < 0.002);
}

// .ci/checks/time-step runs this, and docs/tanks.md quotes it.
TEST_CASE("corpus" * doctest::skip(std::getenv("LOOPFLOW_MODELS") == nullptr)) {
  std::vector<double> costs;
  int off_at_own_step = 0;
  double worst = 0;
  for (const auto& file : std::filesystem::directory_iterator(std::getenv("LOOPFLOW_MODELS"))) {
    const Network network = read_inp(file.path().string()).network;
    if (network.times.duration == 0 || tank_nodes(network).empty()) continue;
    const Levels own = day_of(network, false);
    const Levels run = day_of(network, true);
    costs.push_back(run.trials / own.trials);
    // The fine run with EPANET's kind of step is independent of the method; the corrected one has its physics.
    for (const bool is_corrected : {false, true}) {
      const Levels fine = day_of(network, is_corrected, 5);
      if (!is_corrected && distance(own, fine) > 0.01) ++off_at_own_step;
      if (distance(fine, day_of(network, is_corrected, 10)) > 0.01) continue;
      CHECK_MESSAGE(distance(run, fine) <= 0.01, file.path());
      worst = std::max(worst, distance(run, fine));
    }
  }
  std::sort(costs.begin(), costs.end());
  REQUIRE(!costs.empty());
  MESSAGE(costs.size(), " models, ", off_at_own_step,
          " off by over 1% at their own step; corrected, the worst is off by ", 100 * worst, "%, at a median of ",
          costs[costs.size() / 2], " and at most ", costs.back(), " times the trials");
  CHECK(costs[costs.size() / 2] <= 3);
}

}  // namespace
}  // namespace loopflow::testing
