// `compare` and `bench` as a user calls them. loopflow's own program and library stand in for EPANET's.

#include <doctest/doctest.h>

#include <filesystem>

#include "io/export/json.hpp"
#include "platform/paths.hpp"
#include "tests/compare/village.hpp"

namespace loopflow::testing {
namespace {

struct TwoVillages : RunFolder {
  const std::string own_program = "'" + build_path("bin/loopflow") + "'";

  TwoVillages() {
    run("a", village());
    run("b", edited(village(), "AT TIME 8", "AT TIME 5:30"));
  }

  void write_script(const std::string& name, const std::string& commands) const {
    std::filesystem::permissions(write(name, "#!/bin/sh\n" + commands), std::filesystem::perms::owner_all);
  }

  void check_trouble(const std::string& arguments, const std::string& cause) const {
    const Reply reply = loopflow(arguments);
    INFO(arguments, ": ", reply.errors);
    CHECK(reply.status == 2);
    CHECK(contains(reply.errors, cause));
  }
};

TEST_CASE_FIXTURE(TwoVillages, "compare exits as diff does") {
  CHECK(loopflow("compare a.inp --against a.out").status == 0);
  CHECK(loopflow("compare a.inp --against a.rpt").output.ends_with("Result: same\n"));
  CHECK(loopflow("compare a.out a.out").status == 0);
  CHECK(loopflow("compare a.out b.out").status == 1);
  const Reply reply = loopflow("compare a.inp --against b.out");
  CHECK(reply.status == 1);
  CHECK(contains(reply.output, "Pump Lift changed by timer control"));
}

TEST_CASE_FIXTURE(TwoVillages, "compare says what the trouble is") {
  write("cut.out", read("a.out").substr(0, 3000));
  write("wrong.inp", edited(village(), "Lane Weir", "Lane Wier"));
  write_script("failing", "echo '  Error 110: cannot solve' >\"$2\"; exit 100");
  write_script("idle", "exit 0");
  const std::string library = is_windows ? "empty.dll" : "libempty.so";
  write(library, "");
  check_trouble("compare a.inp", "say once what to compare with");
  check_trouble("compare a.inp --against none.out", "cannot read none.out");
  check_trouble("compare a.inp --against cut.out", "cut.out is truncated");
  check_trouble("compare wrong.inp --against a.out", "wrong.inp:20");
  if (!is_windows) {
    check_trouble("compare a.inp --against failing", "EPANET exited with status 100 (Error 110: cannot solve)");
    check_trouble("compare a.inp --against idle", "wrote no results");
  }
  check_trouble("compare a.inp --against " + library, "cannot load");
  check_trouble("compare a.rpt b.rpt", "two reports cannot be compared");
  check_trouble("compare a.out b.out --head-tolerance -1", "a tolerance must be a number");
  check_trouble("compare a.inp a.out --html a.out", "301");
  CHECK(Json::parse(loopflow("compare a.inp cut.out --json").output)["result"] == "trouble");
}

TEST_CASE_FIXTURE(TwoVillages, "Tolerances are options") {
  run("c", edited(village(), "Mill 2 1.5", "Mill 2 1.52"));
  CHECK(loopflow("compare a.out c.out").status == 1);
  CHECK(loopflow("compare a.out c.out --flow-tolerance 0.03").status == 1);
  CHECK(loopflow("compare a.out c.out --flow-tolerance 0.03 --head-tolerance 0.1 --quality-tolerance 0.2").status == 0);
}

TEST_CASE_FIXTURE(TwoVillages, "compare prints JSON") {
  Json json = Json::parse(loopflow("compare a.inp --against b.rpt --json").output);
  CHECK(json["result"] == "different");
  CHECK(json["parting"]["time"] == 21600);
  CHECK(json["parting"]["nearest_action"]["time"] == 19800);
  CHECK(json["parting"]["nearest_action"]["link"] == "Lift");
  CHECK(json["quantities"]["flow"]["unit"] == "L/s");
  CHECK(json["quantities"]["flow"]["largest"].get<double>() > 10);
  CHECK(json["runs"][1]["steps"] == 14);
}

TEST_CASE_FIXTURE(TwoVillages, "compare runs a program or a library, and shows both times") {
  for (const char* peer : {"bin/loopflow", "lib/libepanet2.so"}) {
    const Reply reply = loopflow("compare a.inp --json --against '" + build_path(peer) + "'");
    REQUIRE(reply.status == 0);
    Json runs = Json::parse(reply.output)["runs"];
    CHECK(runs[0]["seconds"].get<double>() > 0);
    CHECK(runs[1]["seconds"].get<double>() > 0);
    CHECK(runs[0]["trials"] == runs[1]["trials"]);
  }
}

TEST_CASE_FIXTURE(TwoVillages, "A folder has a line for each model, and the worst exit status") {
  CHECK(loopflow("compare . --against " + own_program).output.ends_with("2 same, 0 different, 0 not compared\n"));
  write("b.out", read("a.out"));
  CHECK(loopflow("compare . --against .").status == 1);
  write("c.inp", village());
  const Reply reply = loopflow("compare . --against .");
  CHECK(reply.status == 2);
  CHECK(reply.output.starts_with("same       a.inp: "));
  CHECK(contains(reply.output, "\ndifferent  b.inp: "));
  CHECK(contains(reply.output, "\ntrouble    c.inp: there is no " + path_in(".", "c.out") + " or .rpt"));
}

TEST_CASE_FIXTURE(TwoVillages, "bench alternates the engines, and reports work, memory and agreement") {
  write_script("peer", "echo run >>'" + path("runs.txt") + "'; exec '" + build_path("bin/loopflow") + "' \"$@\"");
  const Reply reply = loopflow("bench a.inp --repeats 3 --json --epanet " + (is_windows ? own_program : "peer"));
  REQUIRE(reply.status == 0);
  if (!is_windows) CHECK(read("runs.txt") == "run\nrun\nrun\nrun\n");
  Json model = Json::parse(reply.output)["models"][0];
  CHECK(model["same"] == true);
  CHECK(model["largest_difference"]["head"] == 0);
  Json& own = model["loopflow"];
  CHECK(own["steps"] == 13);
  CHECK(own["peak_bytes"].get<double>() > 1e5);
  CHECK(own["fastest"] <= own["seconds"]);
  CHECK(own["seconds"] <= own["slowest"]);
  for (const char* phase : {"read", "basis", "head_loss", "assembly", "factor", "solve", "quality", "write"}) {
    CAPTURE(phase);
    CHECK(own["phases"][phase].get<double>() > 0);
  }
}

TEST_CASE_FIXTURE(TwoVillages, "bench counts a library's steps and trials") {
  const Reply reply = loopflow("bench b.inp --repeats 1 --json --epanet '" + build_path("lib/libepanet2.so") + "'");
  REQUIRE(reply.status == 0);
  Json model = Json::parse(reply.output)["models"][0];
  CHECK(model["epanet"]["steps"] == 14);
  CHECK(model["epanet"]["trials"] == model["loopflow"]["trials"]);
}

TEST_CASE_FIXTURE(TwoVillages, "Files that a model names are not written beside it") {
  write("c.inp", edited(village(), "Units LPS", "Units LPS\nHydraulics Save kept.hyd"));
  write("kept.hyd", "earlier");
  CHECK(loopflow("compare c.inp --against " + own_program).status == 0);
  write("c.inp", edited(village(), "Units LPS", "Units LPS\nHydraulics Save " + path("kept.hyd")));
  CHECK(loopflow("compare c.inp --against " + own_program).status == 2);
  CHECK(read("kept.hyd") == "earlier");
}

TEST_CASE_FIXTURE(TwoVillages, "A model that uses a hydraulics file is compared") {
  run("saves", edited(village(), "Units LPS", "Units LPS\nHydraulics Save " + path("a.hyd")));
  write("uses.inp", edited(village(), "Units LPS", "Units LPS\nHydraulics Use a.hyd"));
  CHECK(loopflow("compare uses.inp '" + build_path("lib/libepanet2.so") + "'").status == 0);
}

TEST_CASE_FIXTURE(TwoVillages, "bench goes on after a model that fails") {
  const Reply reply = loopflow("bench none.inp a.inp --repeats 1");
  CHECK(reply.status == 2);
  CHECK(contains(reply.errors, "none.inp was not timed"));
  CHECK(contains(reply.output, "a.inp: nodes 8, links 8,"));
  check_trouble("bench a.inp --epanet a.rpt", "there is no library");
}

}  // namespace
}  // namespace loopflow::testing
