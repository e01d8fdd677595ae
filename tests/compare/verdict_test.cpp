// Why two runs differ. A run with --no-rescue stands in for EPANET's.

#include <doctest/doctest.h>

#include "io/export/json.hpp"
#include "tests/compare/village.hpp"

namespace loopflow::testing {
namespace {

using doctest::Approx;

/// 50.26 m3 last 2956.2 s at 17 L/s. EPANET's step stops short of that, and its next one, of 644 s, drains 10.95 m3
/// that the tower does not hold, in place of the reserve's.
constexpr const char* draining_tower = R"([JUNCTIONS]
Town 0 17
[TANKS]
Tower 40 0.9998 0 4 8
Reserve 30 4 0 4 8
[PIPES]
Main Tower Town 50 300 130
Spare Reserve Town 80 300 130 0 CV
[OPTIONS]
Units LPS
[TIMES]
Duration 3
Report Timestep 2956 sec
[END]
)";

/// The pump stops at a level of the tank, which rises 0.1 mm in a second, and starts at a lower one.
std::string level_controlled(const std::string& level) {
  return edited(village(), "LINK Lift CLOSED AT TIME 8",
                "LINK Lift CLOSED IF NODE Tower ABOVE " + level + "\nLINK Lift OPEN IF NODE Tower BELOW 4");
}

struct Judged : RunFolder {
  /// Runs `other` with these options, and compares the model with its binary file.
  Json compare(const std::string& model, const std::string& other, const std::string& others_options = "--no-rescue",
               const std::string& options = {}) const {
    write("a.inp", model);
    write("b.inp", other);
    REQUIRE(loopflow("b.inp b.rpt b.out " + others_options).status == 0);
    return Json::parse(loopflow("compare a.inp --against b.out --json " + options).output);
  }

  std::string kind_against(const std::string& model, const std::string& other) const {
    return compare(model, other)["verdict"]["kind"];
  }
};

TEST_CASE_FIXTURE(Judged, "The verdict comes first, and is in a folder's line") {
  CHECK(kind_against(village(), village()) == "same");
  CHECK(loopflow("compare a.inp b.out").output.starts_with("The same: loopflow and EPANET agree"));

  const std::string text = compare(draining_tower, draining_tower)["verdict"]["text"];
  CHECK(loopflow("compare a.inp b.out").output.starts_with(text + "\n"));
  write("a.out", read("b.out"));
  CHECK(contains(loopflow("compare . --against .").output, text + "\n"));
}

TEST_CASE_FIXTURE(Judged, "A correction is named, and a rerun without it removes the difference") {
  Json found = compare(draining_tower, draining_tower);
  Json verdict = found["verdict"];
  CHECK(verdict["kind"] == "correction");
  CHECK(verdict["correction"] == "tank_limit");
  CHECK(verdict["node"] == "Tower");
  CHECK(verdict["time"] == 2956);
  CHECK(verdict["rerun"]["verdict"] == "same");
  CHECK(contains(verdict["text"], "At 0:49:16 hrs Tank Tower was a split second from full or empty"));
  CHECK(contains(verdict["text"], "A rerun with --no-rescue removes the difference."));
}

TEST_CASE_FIXTURE(Judged, "Water that a tank does not hold counts against the run that draws it") {
  Json tanks = compare(draining_tower, draining_tower)["equations"]["tank_volume"];
  CHECK(tanks["unit"] == "m3");
  CHECK(tanks["runs"][0]["broken"].is_null());
  CHECK(tanks["runs"][1]["broken"]["node"] == "Tower");
  CHECK(tanks["runs"][1]["broken"]["error"].get<double>() == Approx(10.95).epsilon(0.005));

  SUBCASE("and against both if both do") {
    Json both = compare(draining_tower, draining_tower, "--no-rescue", "--no-rescue");
    CHECK(both["result"] == "same");
    CHECK(contains(both["conclusions"][0], "Both runs break the tanks' volume balance"));
  }
}

TEST_CASE_FIXTURE(Judged, "A pump that a full tank throttles is not held to its curve") {
  const std::string model =
      "[JUNCTIONS]\nTown 0 50\n[RESERVOIRS]\nLake 0\n[TANKS]\nTower 50 10 0 10 20\n[PIPES]\n"
      "Main Tower Town 100 6 100\n[PUMPS]\nLift Lake Tower HEAD H\n[CURVES]\nH 500 100\n[TIMES]\nDuration 4\n";
  Json found = compare(model, model);
  CHECK(found["verdict"]["correction"] == "pump_at_tank");
  CHECK(found["equations"]["head_loss"]["runs"][0]["largest"]["error"] < 0.01);
}

TEST_CASE_FIXTURE(Judged, "A correction of the reading is undone by --strict") {
  std::string factors;
  for (int i = 0; i < 45; ++i) factors += i < 39 ? " 1" : " 0.5";
  const std::string model =
      edited(edited(village(), " 0.6 0.8 1.2 1.5 1.1 0.8", factors), "Timestep 2:00", "Timestep 0:15");
  Json verdict = compare(model, model, "--strict")["verdict"];
  CHECK(verdict["correction"] == "long_line");
  CHECK(contains(verdict["text"], "A rerun with --strict removes the difference."));
}

TEST_CASE_FIXTURE(Judged, "A correction that has no part in the difference is not blamed") {
  Json verdict = compare(draining_tower, edited(draining_tower, "Town 0 17", "Town 0 16"))["verdict"];
  CHECK(verdict["kind"] == "unexplained");
  CHECK(contains(verdict["text"], "EPANET's results break the model's demands by 1 L/s"));
  CHECK(kind_against(draining_tower, edited(draining_tower, "50 300", "60 300")) == "input");
}

TEST_CASE_FIXTURE(Judged, "A switch that moves by a second is rounding, and one that moves by minutes is not") {
  const std::string model = level_controlled("4.3");
  const std::string exact = "--head-tolerance 0 --relative-tolerance 0";
  Json verdict = compare(model, level_controlled("4.3001"), "", exact)["verdict"];
  CHECK(verdict["kind"] == "rounding");
  CHECK(contains(verdict["text"], "a switch has moved"));
  CHECK(kind_against(model, level_controlled("4.35")) == "unexplained");
  CHECK(kind_against(village(), edited(village(), "AT TIME 8", "AT TIME 7:55")) == "unexplained");
  CHECK(kind_against(village(), edited(village(), "PRV 20", "PRV 20.1")) == "unexplained");
}

TEST_CASE_FIXTURE(Judged, "A reservoir's head that moves within the tolerance is no tank's lag") {
  const std::string model =
      "[JUNCTIONS]\nJ 0 1\n[RESERVOIRS]\nA 100 H\nB 100\n[PATTERNS]\nH 1.0001\n[PIPES]\nP A J 10 24 100\nQ J B 10 24 "
      "100\n";
  CHECK(kind_against(model, edited(model, "1.0001", "1.00015")) == "unexplained");
}

TEST_CASE_FIXTURE(Judged, "An error within the model's accuracy counts against nobody") {
  const std::string loose = edited(village(), "Accuracy 0.00001", "Accuracy 0.1");
  Json found = compare(loose, village());
  Json own = found["equations"]["head_loss"]["runs"][0];
  CHECK(own["largest"]["error"] > 0.01);
  CHECK(own["broken"].is_null());

  SUBCASE("but does in a model that asks for more") {
    CHECK_FALSE(compare(village(), loose)["equations"]["head_loss"]["runs"][1]["broken"].is_null());
  }
}

TEST_CASE_FIXTURE(Judged, "A small error that lasts is another model's, not rounding") {
  const std::string model = edited(village(), "Accuracy 0.00001", "Accuracy 0.001");
  Json verdict = compare(model, edited(model, "500 100 100", "500 100 100 1"))["verdict"];
  CHECK(verdict["kind"] == "unexplained");
  CHECK(contains(verdict["text"], "in pipe South"));
}

TEST_CASE_FIXTURE(Judged, "A run that stops early is the same as far as it goes") {
  Json verdict = compare(village(), edited(village(), "Duration 12:00", "Duration 10:00"))["verdict"];
  CHECK(verdict["kind"] == "incomplete");
  CHECK(contains(verdict["text"], "EPANET's results end at 10:00:00, and loopflow's go on to 12:00:00"));
}

TEST_CASE_FIXTURE(Judged, "A run from a hydraulics file has no pump energy, which is no difference") {
  run("saving", edited(village(), "Units LPS", "Units LPS\nHydraulics Save flows.hyd"));
  run("using", edited(village(), "Units LPS", "Units LPS\nHydraulics Use flows.hyd"));
  CHECK(match("using.out", "saving.out")->input().runs[0].results->contents().energy.at(0).usage == 0);
  CHECK(loopflow("compare using.out saving.out").status == 0);
  CHECK(loopflow("compare saving.inp using.out").status == 0);
}

}  // namespace
}  // namespace loopflow::testing
