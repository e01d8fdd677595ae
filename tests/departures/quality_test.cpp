// Water quality where it departs from EPANET by default.

#include <doctest/doctest.h>

#include <cmath>

#include "tests/departures/trace.hpp"
#include "tests/support/model_run.hpp"

namespace loopflow::testing {
namespace {

using doctest::Approx;

const std::string school = R"(
[JUNCTIONS]
School 0 3 Day
End 0 0
[RESERVOIRS]
Lake 50
[PIPES]
Main Lake School 10 100 120
Stub School End 40 100 120
[PATTERNS]
Day 1 1 1 1 1 1 1 1 1 0 0 0
[TIMES]
Duration 48
)";

TEST_CASE("a junction without flow keeps its water, and takes none from a stub") {
  std::string model = school + "[OPTIONS]\nQuality Age\n";
  Told told;
  SUBCASE("drawn away from it") {}
  SUBCASE("drawn towards it") {
    model = edited(model, "School End", "End School");
    told = {"stagnant_junction School"};
  }
  SUBCASE("through which a closed link lets a trickle") {
    model =
        edited(model, "School End", "End School") + "[RESERVOIRS]\nTop 90\n[PIPES]\nShut Top End 10 100 120 0 Closed\n";
    told = {"stagnant_junction School"};
  }
  const Trace run(model);
  const double on_arrival = run.node("School", Field::quality, 45);
  CHECK(on_arrival < 0.02);
  for (const double hours : {1, 2, 3})
    CHECK(run.node("School", Field::quality, 45 + hours) == Approx(on_arrival + hours));
  CHECK(run.node("End", Field::quality, 48) == Approx(48).epsilon(1e-3));
  CHECK(run.departures() == told);
}

TEST_CASE("a chemical goes on decaying there") {
  const Trace run(school + "[OPTIONS]\nQuality Chlorine mg/L\n[QUALITY]\nLake 1\n[REACTIONS]\nGlobal Bulk -1.2\n");
  CHECK(run.node("School", Field::quality, 47) == Approx(std::exp(-1.2 * 2 / 24)).epsilon(5e-3));
}

TEST_CASE("water ages between a pump and a valve that are closed") {
  const Trace run(R"(
[JUNCTIONS]
Between 0 0
[RESERVOIRS]
Lake 0
Basin 20
[PUMPS]
Lift Lake Between HEAD H
[VALVES]
Gate Between Basin 100 TCV 5
[CURVES]
H 10 30
[CONTROLS]
LINK Lift CLOSED AT TIME 1
LINK Gate CLOSED AT TIME 1
[OPTIONS]
Quality Age
[TIMES]
Duration 4
)");
  CHECK(run.node("Between", Field::quality, 4) == Approx(3));
  CHECK(run.departures() == Told{"stagnant_junction Between"});
}

TEST_CASE("water that arrives just before the flow stops is what stays") {
  // The main holds 3.14 m3, and passes 3.6 m3 from 2:00 to 2:12.
  const Trace run(R"(
[JUNCTIONS]
Tap 0 5 Once
[RESERVOIRS]
Lake 30
[PIPES]
Main Lake Tap 100 200 120
[PATTERNS]
Once 0 0 0 0 0 0 0 0 0 0 1 0 0 0 0
[OPTIONS]
Quality Age
[TIMES]
Duration 3
Pattern Timestep 0:12
Quality Timestep 0:06
)");
  CHECK(run.node("Tap", Field::quality, 3) == Approx(0.9).epsilon(0.05));
  CHECK(run.departures().empty());
}

TEST_CASE("a reaction order below 1 is told where EPANET has no number") {
  const std::string model =
      school + "[OPTIONS]\nQuality Chlorine mg/L\n[REACTIONS]\nOrder Bulk 0.5\nGlobal Bulk -0.1\n[QUALITY]\nLake 1\n";
  CHECK(Trace(model).departures() == Told{"fractional_order "});
  CHECK(Trace(model + "School 1\nEnd 1\n").departures().empty());
}

TEST_CASE("a tank of layers is told if runepanet would spill it otherwise") {
  const std::string model = R"(
[JUNCTIONS]
Spring 0 -10
[TANKS]
T 10 1 0 2 6 0 * YES
[PIPES]
In Spring T 10 150 120
[MIXING]
T FIFO
[OPTIONS]
Quality Age
[TIMES]
Duration 2
)";
  CHECK(Trace(model).departures() == Told{"layered_tank T"});
  CHECK(Trace(edited(model, "0 2 6", "0 9 6")).departures().empty());
  CHECK(Trace(edited(model, "FIFO", "MIXED")).departures().empty());
}

}  // namespace
}  // namespace loopflow::testing
