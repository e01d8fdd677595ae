#include <doctest/doctest.h>

#include <cmath>

#include "engine/laws/pump.hpp"
#include "engine/simulation/simulation.hpp"
#include "io/report/status_log.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/state_check.hpp"

namespace loopflow::testing {
namespace {

using doctest::Approx;

struct Solved {
  explicit Solved(const Network& model, const SolverSettings& settings = {})
      : network(model), simulation(model, settings, observer), report(simulation.solve()) {}

  std::string lines() const {
    std::string text;
    for (const std::string& line : warning_lines(network, state.time, simulation.last_step())) text += line + "\n";
    return text;
  }
  bool says(const std::string& words) const { return lines().find(words) != std::string::npos; }
  void step() {
    simulation.advance();
    simulation.solve();
  }

  const Network& network;
  SimulationObserver observer;
  Simulation simulation;
  const StepReport& report;
  const HydraulicState& state = simulation.state();
};

/// A reservoir at 200 ft, a pipe, a PSV (link 1), a pipe and a demand of 1 ft3/s.
NetworkBuilder sustained_feed(double setting) {
  NetworkBuilder builder;
  for (const double demand : {0.0, 0.0, 1.0}) builder.junction(0, demand);
  builder.pipe(builder.reservoir(200), 0, 3000, 0.5);
  builder.valve(LinkType::psv, 0, 1, 0.5, setting);
  builder.pipe(1, 2, 100, 0.5);
  return builder;
}

TEST_CASE("a PSV that is the only feed of a demand opens") {
  for (const double setting : {190.0, 200.0, 230.0}) {
    CAPTURE(setting);
    const Network network = sustained_feed(setting).network;
    const Solved solved(network);
    CHECK(solved.state.status[1] == LinkStatus::cannot_deliver_pressure);
    for (const double flow : solved.state.flow) CHECK(flow == Approx(1));
    CHECK(solved.state.head[1] == Approx(solved.state.head[0]));
    CHECK(solved.says("PSV L2 open but cannot deliver pressure"));
    CHECK(solved.says("rescued by opening a valve"));
    CHECK(Solved(network, {.rescue = false}).state.head[2] < -1e6);
  }
}

TEST_CASE("a rescue leaves a huge valve open for a tiny demand") {
  NetworkBuilder builder;
  for (const double demand : {0.0, 0.0, 1.0, 2e-4}) builder.junction(0, demand);
  builder.pipe(builder.reservoir(200), 0, 3000, 0.5);
  builder.valve(LinkType::psv, 0, 1, 80, 190);
  builder.pipe(1, 2, 100, 0.5);
  const Index valve = builder.valve(LinkType::prv, 2, 3, 80, 50);
  const Solved solved(builder.network);
  REQUIRE(solved.report.solve.rescue);
  CHECK(solved.state.status[valve] == LinkStatus::active);
  CHECK(solved.state.head[3] == Approx(50));
}

TEST_CASE("such a PSV is an ordinary open valve again once it can hold its pressure") {
  NetworkBuilder builder = sustained_feed(190);
  builder.network.nodes[2].demands[0].pattern = builder.pattern({1, 1, 0.1, 1});
  builder.network.times.duration = 3 * seconds_per_hour;
  Solved solved(builder.network);
  solved.step();
  CHECK(solved.state.status[1] == LinkStatus::cannot_deliver_pressure);
  CHECK(!solved.report.solve.rescue);
  solved.step();
  CHECK(solved.state.status[1] == LinkStatus::open);
  CHECK(solved.lines() == "");
  solved.step();
  CHECK(solved.state.status[1] == LinkStatus::cannot_deliver_pressure);
}

TEST_CASE("such a PSV regulates again when another feed opens") {
  NetworkBuilder builder = sustained_feed(190);
  const Index bypass = builder.pipe(builder.reservoir(120), 2, 100, 0.5);
  builder.network.links[bypass].initial_status = LinkStatus::closed;
  Solved solved(builder.network);
  REQUIRE(solved.state.status[1] == LinkStatus::cannot_deliver_pressure);
  solved.simulation.set_link_open(bypass, true);
  solved.simulation.solve();
  CHECK(solved.state.status[1] == LinkStatus::active);
  CHECK(StateCheck(builder.network).violation(solved.state) == "");
}

TEST_CASE("a PSV followed by a PRV between two reservoirs is right for all settings") {
  for (int sustained = 60; sustained <= 220; sustained += 20) {
    for (int reduced = 35; reduced <= 215; reduced += 20) {
      NetworkBuilder builder;
      for (int i = 0; i < 4; ++i) builder.junction(0, 0);
      builder.pipe(builder.reservoir(205), 0, 2000, 1);
      builder.valve(LinkType::psv, 0, 1, 1, sustained);
      builder.pipe(1, 2, 500, 1);
      builder.valve(LinkType::prv, 2, 3, 1, reduced);
      builder.pipe(3, builder.reservoir(50), 2000, 1);
      const Solved solved(builder.network);
      CHECK_MESSAGE(StateCheck(builder.network).violation(solved.state, {.flow = 0.01}) == "", sustained, " ", reduced);
      CHECK(solved.report.solve.balanced);
    }
  }
}

TEST_CASE("a constant-power pump behind a PRV") {
  NetworkBuilder builder;
  builder.junction(0, 0);
  builder.junction(0, 1);
  const Index pump = builder.power_pump(builder.reservoir(100), 0, 5);
  const Index valve = builder.valve(LinkType::prv, 0, 1, 1, 300);
  builder.pipe(builder.reservoir(200), 1, 1000, 1);
  Network& network = builder.network;

  SUBCASE("starts, though it has stalled with the valve closed") {
    Solved solved(network, {.restart_pumps = true});
    solved.simulation.set_link_setting(valve, 150);
    for (int i = 0; i < 2; ++i) solved.simulation.solve();
    REQUIRE(solved.state.status[pump] == LinkStatus::temporarily_closed);
    solved.simulation.set_link_setting(valve, 300);
    solved.simulation.solve();
    CHECK(solved.says("rescued by solving for all statuses"));
    CHECK(solved.state.flow[pump] * (solved.state.head[0] - 100) == Approx(5 * lift_flow_per_horsepower).epsilon(1e-4));
    CHECK(StateCheck(network).violation(solved.state) == "");
  }
  SUBCASE("stays stalled by default, as in EPANET, with a warning") {
    Solved solved(network);
    for (const double setting : {150, 150, 300}) {
      solved.simulation.set_link_setting(valve, setting);
      solved.simulation.solve();
    }
    CHECK(solved.state.status[pump] == LinkStatus::temporarily_closed);
    CHECK(solved.says("WARNING: At 0:00:00 hrs Pump L1 and a pressure valve kept each other closed"));
  }
  SUBCASE("stays off without a word while it has nowhere to deliver") {
    network.links[valve].initial_setting = 150;
    const Solved solved(network);
    CHECK(solved.state.reported_flow(pump) == Approx(0));
    CHECK(solved.lines() == "");
  }
}

TEST_CASE("a constant-power pump that has stalled starts when its main is opened") {
  NetworkBuilder builder;
  builder.junction(0, 0);
  const Index pump = builder.power_pump(builder.reservoir(100), 0, 5);
  const Index main = builder.pipe(0, builder.reservoir(150), 1000, 1);
  builder.network.links[main].initial_status = LinkStatus::closed;
  for (const bool rescue : {false, true}) {
    Solved solved(builder.network, {.rescue = rescue});
    for (int i = 0; i < 20; ++i) solved.simulation.solve();
    solved.simulation.set_link_open(main, true);
    solved.simulation.solve();
    CHECK((solved.state.flow[pump] > 0.8) == rescue);
    CHECK(solved.says("Pump L1 was stuck near zero flow") == rescue);
  }
}

TEST_CASE("a pump whose curve starts above zero flow settles on its first segment") {
  NetworkBuilder builder;
  builder.junction(0, 0.5);
  const Index pump = builder.pump(builder.reservoir(0), 0, 1, 1);
  builder.network.curves[0].x = {1, 2};
  builder.network.curves[0].y = {100, 80};
  const Solved solved(builder.network);
  CHECK(solved.report.solve.balanced);
  CHECK(solved.state.flow[pump] == Approx(0.5));
  CHECK(solved.state.head[0] == Approx(110));
  CHECK(solved.says("Pump L1 kept switching"));
  CHECK(!Solved(builder.network, {.rescue = false}).report.solve.settled);
}

TEST_CASE("a GPV passes nothing below the loss at which its curve starts") {
  NetworkBuilder builder;
  builder.junction(0, 0);
  builder.junction(0, 0);
  builder.pipe(builder.reservoir(103), 0, 1000, 1);
  const Index valve = builder.valve(LinkType::gpv, 0, 1, 1, 0);
  builder.network.links[valve].curve = builder.curve({0, 2}, {10, 14});
  builder.pipe(1, builder.reservoir(100), 1000, 1);
  const Solved solved(builder.network);
  CHECK(solved.report.solve.balanced);
  CHECK(std::abs(solved.state.flow[valve]) < 1e-5);
  CHECK(solved.state.head[0] == Approx(103));
  CHECK(!Solved(builder.network, {.rescue = false}).report.solve.balanced);
}

TEST_CASE("pressure controls that undo each other leave a balanced state and a warning") {
  NetworkBuilder builder;
  builder.junction(0, 1);
  builder.pipe(builder.reservoir(100), 0, 1000, 0.5);
  const Index booster = builder.pipe(builder.reservoir(200), 0, 100, 1);
  builder.network.controls = {
      {.link = booster, .status = LinkStatus::open, .trigger = Trigger::below, .node = 0, .head = 120},
      {.link = booster, .status = LinkStatus::closed, .trigger = Trigger::above, .node = 0, .head = 150}};
  const Solved solved(builder.network);
  CHECK(!solved.report.halted);
  CHECK(solved.says("pressure controls that undo each other"));
  CHECK(solved.says("System may be unstable"));
  CHECK(StateCheck(builder.network).violation(solved.state) == "");
}

TEST_CASE("a thin pipe's head loss is right though its flow is lost in the accuracy") {
  NetworkBuilder builder;
  builder.junction(0, 500);
  const Index reservoir = builder.reservoir(1000);
  builder.pipe(reservoir, 0, 20000, 5);
  builder.pipe(reservoir, 0, 1, 0.005);
  builder.network.hydraulics.accuracy = 1e-3;
  REQUIRE(StateCheck(builder.network).violation(Solved(builder.network, {.rescue = false}).state, {.head = 20}) != "");
  const Solved solved(builder.network);
  CHECK(solved.says("rescued by further trials"));
  CHECK(StateCheck(builder.network).violation(solved.state) == "");
}

TEST_CASE("where no solution exists the cause is named") {
  NetworkBuilder builder;
  for (const double demand : {0.0, 0.0, 1.0}) builder.junction(0, demand);
  builder.pipe(builder.reservoir(200), 0, 100, 1);
  builder.pipe(1, 2, 100, 1);
  Network& network = builder.network;

  SUBCASE("closed links") {
    for (int i = 0; i < 2; ++i) network.links[builder.pipe(0, 1, 100, 1)].initial_status = LinkStatus::closed;
    const Solved solved(network);
    CHECK(solved.says("Node J3 disconnected"));
    CHECK(solved.says("cut off by links L4 L3"));
    CHECK(!solved.report.halted);
  }
  SUBCASE("an FCV below the demand") {
    builder.valve(LinkType::fcv, 0, 1, 1, 0.75);
    CHECK(Solved(network).says("FCV L3 would have to pass 0.25 cfs more than it can; no valid state exists"));
  }
  SUBCASE("an island with demand") {
    const Solved solved(network);
    CHECK(solved.report.code() == 110);
    CHECK(solved.says("Node J3 disconnected"));
  }
  SUBCASE("but an island without demand is no obstacle") {
    network.nodes[2].demands[0].base = 0;
    network.nodes[1].elevation = 40;
    const Solved solved(network);
    CHECK(solved.report.code() == 0);
    CHECK(solved.state.head[2] == Approx(40));
    CHECK(solved.says("no link joins Node J2 to a tank or reservoir"));
    CHECK(Solved(network, {.rescue = false}).report.code() == 110);
  }
}

TEST_CASE("a limit on trials that the user sets is kept") {
  const Network network = sustained_feed(0).network;
  SimulationObserver observer;
  Simulation simulation(network, {.max_trials = 1}, observer);
  CHECK(!simulation.solve().solve.balanced);
}

}  // namespace
}  // namespace loopflow::testing
