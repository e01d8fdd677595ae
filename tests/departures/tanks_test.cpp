// What is corrected by default at tanks and pumps. The expected values are worked out by hand.

#include <doctest/doctest.h>

#include <cmath>

#include "tests/departures/trace.hpp"
#include "tests/support/model_run.hpp"

namespace loopflow::testing {
namespace {

using doctest::Approx;

TEST_CASE("a tank gives no more than it holds") {
  // 50.27 m3 at 17 L/s last 2956.8 s, and 50.26 m3 last 2956.2 s, which EPANET's step stops short of.
  const std::string model = R"(
[JUNCTIONS]
Town 0 17
[TANKS]
Tower 40 0.9998 0 4 8
[PIPES]
Main Tower Town 50 300 130
[OPTIONS]
Demand Model PDA
Required Pressure 10
[TIMES]
Duration 3
)";
  const auto delivered = [](const Trace& run) {
    return run.summary.flow_balance.consumer_demand * 0.0283168 * 3 * 3600;
  };
  const Trace run(model);
  CHECK(delivered(run) == Approx(50.26).epsilon(1e-3));
  CHECK(run.summary.flow_balance.ratio == Approx(1).epsilon(1e-3));
  CHECK(run.departures() == Told{"tank_limit Tower"});
  CHECK(contains(run.report, "NOTE: At 0:49:16 hrs Tank Tower"));

  const Trace epanet(model, as_epanet);
  CHECK(delivered(epanet) == Approx(61.2).epsilon(1e-3));
  CHECK(epanet.summary.flow_balance.ratio == Approx(61.2 / 50.26).epsilon(1e-3));
  CHECK(epanet.departures().empty());
  CHECK(epanet.habits() == Told{"tank_volume Tower", "unsupplied_demand Town"});

  SUBCASE("and is left alone where EPANET's error is small") {
    const Trace early(edited(model, "0.9998", "1"));
    CHECK(early.departures().empty());
    CHECK(early.periods == Trace(edited(model, "0.9998", "1"), as_epanet).periods);
  }
}

TEST_CASE("a tank that fills in seconds is not left to whole seconds") {
  const Trace run(R"(
[JUNCTIONS]
Town 0 8
[RESERVOIRS]
Lake 60
[TANKS]
Pot 30 0.4 0 1 0.4
[PIPES]
In Lake Pot 100 100 120
Out Pot Town 50 200 120
[TIMES]
Duration 4
)");
  CHECK(run.summary.flow_balance.ratio == Approx(1).epsilon(1e-4));
  CHECK(run.habits().empty());
  for (const double hour : {1, 2, 3, 4}) {
    CHECK(run.link("In", Field::flow, hour) == Approx(8).epsilon(1e-3));
    CHECK(run.node("Pot", Field::pressure, hour) == Approx(1).epsilon(1e-2));
  }
}

TEST_CASE("a pump joined straight to a tank keeps the town supplied") {
  std::string model = R"(
[JUNCTIONS]
Town 0 9
[RESERVOIRS]
Lake 5
[TANKS]
Tower 35 1.9 0 2 3
[PIPES]
Main Tower Town 200 200 120
[PUMPS]
Lift Lake Tower HEAD H
[CURVES]
H 30 35
[OPTIONS]
Demand Model PDA
Required Pressure 20
[TIMES]
Duration 12
)";
  SUBCASE("with a curve") {}
  SUBCASE("of constant power") { model = edited(model, "HEAD H", "POWER 8"); }
  SUBCASE("that starts full") { model = edited(model, "1.9 0 2", "2 0 2"); }
  const Trace run(model);
  for (int hour = 0; hour <= 12; ++hour) CHECK(run.node("Town", Field::demand, hour) == Approx(9).epsilon(1e-4));
  CHECK(run.departures() == Told{"pump_at_tank Lift"});
  CHECK(run.summary.trials < 70);
  const Trace epanet(model, as_epanet);
  CHECK((epanet.summary.halted || epanet.node("Town", Field::demand, 12) < 0.01));
}

TEST_CASE("a pump that draws from a well gives what the well yields") {
  const Trace run(R"(
[JUNCTIONS]
Spring 0 -6
[RESERVOIRS]
Basin 30
[TANKS]
Well 0 1 0.5 3 2
[PIPES]
Seep Spring Well 10 150 120
[PUMPS]
Lift Well Basin HEAD H
[CURVES]
H 25 35
[TIMES]
Duration 6
)");
  for (int hour = 1; hour <= 6; ++hour) CHECK(run.link("Lift", Field::flow, hour) == Approx(6).epsilon(1e-3));
  CHECK(run.departures() == Told{"tank_limit Well", "pump_at_tank Lift"});
  CHECK(run.summary.warned_steps == 0);
}

TEST_CASE("a pump at a full tank is solved in a few trials in a steady state too") {
  const Trace run(R"(
[JUNCTIONS]
Town 0 9
[RESERVOIRS]
Lake 5
[TANKS]
Tower 35 2 0 2 3
[PIPES]
Main Tower Town 200 200 120
[PUMPS]
Lift Lake Tower HEAD H
[CURVES]
H 30 35
)");
  CHECK(run.link("Lift", Field::flow, 0) == 0);
  CHECK(run.departures() == Told{"pump_at_tank Lift"});
  CHECK(run.summary.trials < 20);
}

TEST_CASE("connected tanks settle at the level that keeps their water") {
  // Areas of 1, 4 and 1 parts at 5, 2 and 1.4 m settle at 2.4 m.
  const std::string model = R"(
[JUNCTIONS]
Tee 0 0
[TANKS]
A 20 5 0 6 5
B 20 2 0 6 10
C 20 1.4 0 6 5
[PIPES]
PA A Tee 30 250 120
PB Tee B 30 250 120
PC Tee C 60 200 120
[TIMES]
Duration 6
)";
  const Trace run(model);
  for (const std::string tank : {"A", "B", "C"}) {
    for (int hour = 1; hour <= 6; ++hour) CHECK(run.node(tank, Field::pressure, hour) == Approx(2.4).epsilon(0.004));
  }
  CHECK(run.departures() == Told{"tank_swing A"});
  // What is reported for time 0 is the flow of that moment.
  const Trace epanet(model, as_epanet);
  CHECK(run.link("PA", Field::flow, 0) == Approx(epanet.link("PA", Field::flow, 0)).epsilon(0.005));
  CHECK(std::abs(epanet.link("PA", Field::flow, 6)) > 10);
}

TEST_CASE("a tank does not rise above the reservoir that feeds it") {
  const Trace run(R"(
[JUNCTIONS]
Tee 0 0
[RESERVOIRS]
Lake 23
[TANKS]
A 20 1 0 9 4
[PIPES]
In Lake Tee 50 200 120
On Tee A 50 200 120
[TIMES]
Duration 4
)");
  for (int hour = 1; hour <= 4; ++hour) CHECK(run.node("A", Field::pressure, hour) == Approx(3).epsilon(0.005));
}

TEST_CASE("tanks that approach each other slowly are stepped as in EPANET") {
  const std::string model = R"(
[JUNCTIONS]
Tee 0 1
[TANKS]
A 20 5 0 6 20
B 20 2 0 6 20
[PIPES]
PA A Tee 900 100 120
PB Tee B 900 100 120
[TIMES]
Duration 12
)";
  CHECK(Trace(model).departures().empty());
  CHECK(Trace(model).periods == Trace(model, as_epanet).periods);
}

TEST_CASE("a full tank closes, also where EPANET's head rounds to just under the top") {
  const std::string model = R"(
[JUNCTIONS]
Town 300 1
[RESERVOIRS]
Lake 345
[TANKS]
T 322 1 0.1 2 6
[PIPES]
In Lake Town 200 150 120
Riser Town T 200 100 120
[TIMES]
Duration 3
)";
  const Trace run(model);
  CHECK(run.link("Riser", Field::flow, 2) == 0);
  CHECK(run.departures() == Told{"missed_limit T"});
  const Trace epanet(model, as_epanet);
  CHECK(epanet.link("Riser", Field::flow, 2) > 10);
  CHECK(epanet.habits() == Told{"tank_volume T"});
  CHECK(Trace(edited(model, "T 322 1 0.1 2 6", "T 320 1 0 4 6")).departures().empty());
}

TEST_CASE("what overflows counts as outflow") {
  const Trace run(R"(
[JUNCTIONS]
Spring 0 -10
[TANKS]
T 10 1 0 2 6 0 * YES
[PIPES]
In Spring T 10 150 120
[TIMES]
Duration 2
)");
  // Of 72 m3, 28.27 fit.
  const FlowBalance& balance = run.summary.flow_balance;
  CHECK(balance.storage_flow / balance.inflow == Approx(28.274 / 72).epsilon(1e-3));
  CHECK(balance.overflow / balance.inflow == Approx(1 - 28.274 / 72).epsilon(1e-3));
  CHECK(balance.ratio == Approx(1).epsilon(1e-3));
  CHECK(run.habits().empty());
}

TEST_CASE("a constant-power pump at a trickle lifts by its power") {
  for (const std::string demand : {"0.02", "0.002"}) {
    const std::string model = edited(R"(
[JUNCTIONS]
Tap 0 DEMAND
[RESERVOIRS]
Lake 0
[PUMPS]
Lift Lake Tap POWER 10
)",
                                     "DEMAND", demand);
    const Trace run(model, {.reading = {.rated_power = true}});
    // 10 kW over 9.802 kN/m3 times the flow.
    CHECK(run.node("Tap", Field::head, 0) == Approx(10 / 9.802 / (std::stod(demand) / 1000)).epsilon(1e-3));
    CHECK(run.departures() == Told{"rated_power Lift", "negative_lift Lift"});
    CHECK(Trace(model, as_epanet).node("Tap", Field::head, 0) < 0);
  }
}

TEST_CASE("a step that is still invalid is not called rescued") {
  const Trace run(R"(
[JUNCTIONS]
A 0 0
B 0 0
Town 0 20
Beyond 0 5
[RESERVOIRS]
Lake 60
[PIPES]
In Lake A 900 150 120
On B Town 30 150 120
Shut Town Beyond 30 150 120 0 Closed
[VALVES]
Hold A B 150 PSV 59
)");
  REQUIRE(run.departures() == Told{"blocking_valve Hold"});
  CHECK(contains(run.report, "the state is still invalid after"));
  CHECK(!contains(run.report, "rescued"));
}

}  // namespace
}  // namespace loopflow::testing
