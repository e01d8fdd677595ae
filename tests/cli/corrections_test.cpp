#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/cli/session.hpp"

namespace loopflow::testing {
namespace {

/// Tanks that would swing, and an emitter that draws water in.
const std::string twins =
    "[JUNCTIONS]\nTee 0 0\nHill 60 0\n[TANKS]\nA 20 5 0 6 5\nB 20 2 0 6 5\n[PIPES]\nPA A Tee 30 250 120\n"
    "PB Tee B 30 250 120\nUp Tee Hill 30 50 120\n[EMITTERS]\nHill 0.01\n[OPTIONS]\nUnits LPS\n[TIMES]\nDuration 2\n";

}  // namespace

TEST_CASE_FIXTURE(Session, "the summary tells of corrections and kept habits, without a report too") {
  folder.write("twins.inp", twins);
  CHECK(shell("loopflow run twins.inp") == 0);
  CHECK(contains(out, "  Corrected 1 departure from EPANET\n            At 0:00:00 hrs Tank A would swing"));
  CHECK(contains(out, "  Warnings  1 about the results\n            WARNING: From 0:00:00 hrs an emitter supplies"));
  CHECK(shell("loopflow run twins.inp --no-rescue && loopflow run town.inp") == 0);
  CHECK(!contains(out, "Corrected"));
  CHECK(shell("loopflow run twins.inp --corrected") == 0);
  CHECK(!contains(out, "an emitter supplies"));
  CHECK(contains(out, "departures from EPANET, starting with"));
}

TEST_CASE_FIXTURE(Session, "the JSON lists them as data, those of the reading too") {
  std::string factors;
  for (int i = 0; i < 45; ++i) factors += " 1";
  folder.write("twins.inp", "[PATTERNS]\nLong" + factors + "\n[WEATHER]\nfine\n" + twins);
  CHECK(shell("loopflow run twins.inp --json a.json") == 0);
  const auto json = nlohmann::json::parse(file("a.json"));
  CHECK(json["departure_count"] == 3);
  std::set<std::string> told;
  for (const auto& one : json["departures"])
    told.insert(nlohmann::json{one["kind"], one["element"], one["time"], one["line"]}.dump());
  CHECK(told == std::set<std::string>{R"(["long_line","Long",0,2])", R"(["refused_input",null,0,3])",
                                      R"(["tank_swing","A",0,0])"});
  CHECK(json["kept_habits"][0]["kind"] == "emitter_backflow");
  CHECK(json["kept_habits"][0]["elements"][0] == "Hill");
  CHECK(json["warnings"].back() == json["kept_habits"][0]["text"]);
}

TEST_CASE_FIXTURE(Session, "--corrected is refused where it cannot be honoured") {
  for (const std::string other : {"--no-rescue", "--method hardy-cross"}) {
    CHECK(shell("loopflow run town.inp --corrected " + other) == 100);
    CHECK(contains(err, "--corrected cannot be used with"));
  }
}

}  // namespace loopflow::testing
