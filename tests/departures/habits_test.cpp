// EPANET's habits: each is told where it moves a result, and only there. Some are corrected on request.

#include <doctest/doctest.h>

#include <cmath>

#include "tests/departures/trace.hpp"
#include "tests/support/model_run.hpp"

namespace loopflow::testing {
namespace {

using doctest::Approx;

TEST_CASE("a check valve's pipe holds no water") {
  const std::string model = R"(
[JUNCTIONS]
Town 0 4
[RESERVOIRS]
Lake 40
[PIPES]
Main Lake Town 1000 200 120 0 CV
[OPTIONS]
Quality Age
[TIMES]
Duration 8
)";
  const Trace run(model);
  CHECK(run.node("Town", Field::quality, 8) == 0);
  CHECK(run.habits() == Told{"check_valve_volume Main"});
  CHECK(contains(run.report, "WARNING: From 0:00:00 hrs a pipe with a check valve holds no water"));
  CHECK(Trace(edited(model, "Quality Age", "")).habits().empty());
  CHECK(Trace(edited(model, "1000 200", "1 200")).habits().empty());

  // 31.42 m3 at 4 L/s.
  const Trace mended(model, corrected);
  CHECK(mended.node("Town", Field::quality, 8) == Approx(2.182).epsilon(0.02));
  CHECK(mended.habits().empty());
  CHECK(mended.departures() == Told{"check_valve_volume Main"});
}

TEST_CASE("a reservoir's source ignores a factor of zero") {
  const std::string model = R"(
[JUNCTIONS]
Town 0 9
[RESERVOIRS]
Lake 40
[PIPES]
Main Lake Town 20 100 120
[PATTERNS]
Dose 1 0 0 0.5 1
[SOURCES]
Lake CONCEN 3 Dose
[OPTIONS]
Quality Chlorine mg/L
[TIMES]
Duration 4
)";
  CHECK(Trace(model).node("Town", Field::quality, 3) == Approx(3));
  CHECK(Trace(model).habits() == Told{"reservoir_source Lake"});
  CHECK(Trace(edited(model, "1 0 0 0.5", "0 0 1 0.5")).habits().empty());

  const Trace mended(model, corrected);
  CHECK(mended.node("Town", Field::quality, 3) == Approx(0));
  CHECK(mended.node("Town", Field::quality, 4) == Approx(1.5));
  CHECK(mended.summary.mass_balance.ratio() == Approx(1));
  CHECK(mended.departures() == Told{"reservoir_source Lake"});
  const std::string booster = edited(model, "CONCEN 3 Dose", "FLOWPACED 3 Dose\n[QUALITY]\nLake 0.2");
  CHECK(Trace(booster, corrected).node("Town", Field::quality, 3) == Approx(0.2));
}

TEST_CASE("steps miss the changes of a pattern under Pattern Start") {
  const std::string model = R"(
[JUNCTIONS]
Town 0 20 Use
[TANKS]
T 30 4 0 5 10
[PIPES]
Main T Town 100 200 120
[PATTERNS]
Use 1 0 0 0
Spare 1 2
[TIMES]
Duration 2
Pattern Start 0:15
)";
  CHECK(Trace(model).node("T", Field::pressure, 1) == Approx(4 - 72 / 78.54));
  CHECK(Trace(model).habits() == Told{"pattern_start Use"});
  CHECK(Trace(edited(model, "0:15", "1:00")).habits().empty());
  CHECK(Trace(edited(model, "1 0 0 0", "1 1 1 1")).habits().empty());

  const Trace mended(model, corrected);
  CHECK(mended.node("T", Field::pressure, 1) == Approx(4 - 54 / 78.54));
  CHECK(mended.departures() == Told{"pattern_start Use"});
}

TEST_CASE("an emitter supplies water") {
  const std::string model = R"(
[JUNCTIONS]
Hill 49 0
Town 0 20
[RESERVOIRS]
Lake 40
[PIPES]
Main Lake Town 10 500 120
Up Town Hill 1 500 120
[EMITTERS]
Hill 2
Town 0.1
)";
  CHECK(Trace(model).node("Hill", Field::demand, 0) == Approx(-6).epsilon(1e-3));
  CHECK(Trace(model).habits() == Told{"emitter_backflow Hill"});
  CHECK(Trace(model + "[OPTIONS]\nBackflow Allowed No").habits().empty());

  const Trace mended(model, corrected);
  CHECK(std::abs(mended.node("Hill", Field::demand, 0)) < 1e-3);
  CHECK(mended.departures() == Told{"emitter_backflow Hill"});
  CHECK(Trace(model + "[OPTIONS]\nBackflow Allowed Yes", corrected).node("Hill", Field::demand, 0) ==
        Approx(-6).epsilon(1e-3));
}

TEST_CASE("a speed pattern undoes a control or rule") {
  const std::string model = R"(
[JUNCTIONS]
Town 0 5
[RESERVOIRS]
Lake 0
[TANKS]
T 30 2 0 9 20
[PIPES]
Riser Town T 100 200 120
[PUMPS]
Lift Lake Town HEAD H PATTERN Speed
[CURVES]
H 20 35
[PATTERNS]
Speed 1
[TIMES]
Duration 4
)";
  const std::string stop = "[CONTROLS]\nLINK Lift CLOSED AT TIME 1\n";
  CHECK(Trace(model + stop).link("Lift", Field::flow, 2) > 0);
  CHECK(Trace(model + stop).habits() == Told{"speed_pattern Lift"});
  CHECK(Trace(model + "[RULES]\nRULE 1\nIF SYSTEM TIME >= 1\nTHEN PUMP Lift STATUS IS CLOSED").habits() ==
        Told{"speed_pattern Lift"});
  CHECK(Trace(model).habits().empty());
  CHECK(Trace(model + stop + "LINK Lift OPEN AT TIME 2").habits().empty());
  CHECK(Trace(model + "[CONTROLS]\nLINK Lift CLOSED IF NODE T ABOVE 1").habits().empty());
}

TEST_CASE("a PBV adds head") {
  const std::string model = R"(
[JUNCTIONS]
A 0 0
Town 0 8
[RESERVOIRS]
Lake 30
[PIPES]
Main Lake A 1 500 120
[VALVES]
Break Town A 200 PBV 12
)";
  CHECK(Trace(model).node("Town", Field::head, 0) == Approx(42).epsilon(1e-4));
  CHECK(Trace(model).habits() == Told{"reversed_pbv Break"});
  CHECK(Trace(edited(model, "Town A", "A Town")).habits().empty());
}

TEST_CASE("a volume curve falls, or has its columns exchanged") {
  const std::string model = R"(
[JUNCTIONS]
Town 0 1
[TANKS]
T 20 2 0 4 9 0 Shape
[PIPES]
Main T Town 100 100 120
[CURVES]
Shape 0 0
Shape 4 250
[TIMES]
Duration 2
)";
  CHECK(Trace(model).habits().empty());
  const std::string falling = edited(model, "Shape 0 0", "Shape 0 400");
  CHECK(Trace(falling).habits() == Told{"falling_volume_curve T"});
  CHECK(Trace(falling).periods == Trace(falling, as_epanet).periods);
  const Trace exchanged(edited(model, "4 250", "250 4"));
  CHECK(exchanged.habits().front() == "exchanged_volume_curve T");
  CHECK(contains(exchanged.report, "Curve Shape of Tank T"));
}

TEST_CASE("pressure-driven demand has no source") {
  const std::string model = R"(
[JUNCTIONS]
Town 0 5
Hill 90 5
Farm 0 2
Barn 0 0
[RESERVOIRS]
Lake 50
[PIPES]
Main Lake Town 100 150 120
Up Town Hill 100 150 120
Lane Town Farm 100 150 120 0 Closed
Yard Farm Barn 10 50 120
[OPTIONS]
Demand Model PDA
Required Pressure 10
)";
  // Hill gets nothing either, but it has a source.
  CHECK(Trace(model).habits() == Told{"unsupplied_demand Farm"});
  CHECK(Trace(edited(model, "Closed", "Open")).habits().empty());
}

TEST_CASE("a small swing in a large network is told, and kept") {
  const std::string model = R"(
[JUNCTIONS]
City 0 500
[RESERVOIRS]
Lake 60
[TANKS]
A 20 3.3 0 6 20
B 20 2.7 0 6 20
[PIPES]
Main Lake City 100 900 120
Tie A B 100 250 120
[TIMES]
Duration 12
)";
  const Trace run(model);
  CHECK(run.habits() == Told{"tank_swing A"});
  CHECK(run.periods == Trace(model, as_epanet).periods);
  CHECK(Trace(model, corrected).node("A", Field::pressure, 12) == Approx(3).epsilon(1e-3));
  CHECK(Trace(edited(model, "City 0 500", "City 0 5")).departures() == Told{"tank_swing A"});
}

TEST_CASE("one line names all the elements of a kind") {
  const Trace run(R"(
[JUNCTIONS]
A 60 0
B 61 0
[RESERVOIRS]
Lake 40
[PIPES]
PA Lake A 10 100 120
PB Lake B 10 100 120
[EMITTERS]
A 1
B 1
[TIMES]
Duration 5
)");
  REQUIRE(run.summary.kept_habits.size() == 1);
  CHECK(contains(run.summary.kept_habits[0].text, "Junctions A, B"));
  CHECK(run.report.find("an emitter supplies") == run.report.rfind("an emitter supplies"));
}

}  // namespace
}  // namespace loopflow::testing
