// Slips on the command line, and text in code pages.

#include <doctest/doctest.h>

#include "tests/cli/session.hpp"

namespace loopflow::testing {

TEST_CASE_FIXTURE(Session, "a misspelt command or option gets a suggestion") {
  const std::pair<std::string, std::string> slips[] = {{"chek town.inp", "did you mean 'check'?"},
                                                       {"fire-flow town.inp", "did you mean 'fireflow'?"},
                                                       {"town.inp", "loopflow run town.inp"},
                                                       {"town.inp --csv out", "loopflow run town.inp"},
                                                       {"run town.inp --htlm a.html", "did you mean --html?"},
                                                       {"town.inp a.rpt --norescue", "did you mean --no-rescue?"},
                                                       {"fireflow town.inp --ouput=a.csv", "did you mean --output?"},
                                                       {"run town.inp --encoding klingon", "--encoding takes"}};
  for (const auto& slip : slips) {
    CHECK(shell("loopflow " + slip.first) == 100);
    CHECK_MESSAGE(contains(err, slip.second), err);
  }
  CHECK(listing().size() == 1);
}

TEST_CASE_FIXTURE(Session, "a misspelt heading is shown before its errors, however many they are") {
  std::string model = "[PIPES]\n";
  for (int pipe = 0; pipe < 30; ++pipe) model += "P" + std::to_string(pipe) + " A B 9 9 99\n";
  folder.write("m.inp", model + "[JUN2TIONS]\nA 1\nB 1\n");
  CHECK(shell("loopflow run -q m.inp") == 100);
  CHECK(err.starts_with("m.inp:32: warning: unknown section [JUN2TIONS]"));
}

TEST_CASE_FIXTURE(Session, "every output has a model's IDs in the one code page, which is named and can be chosen") {
  const std::string id =
      "\xD3"
      "1";
  folder.write("m.inp", "[TITLE]\n\xD3\xE7\xE5\xEB\n[JUNCTIONS]\n" + id + " 0 1\n[RESERVOIRS]\nR 50\n[PIPES]\n" + id +
                            " R " + id + " 9 9 99 0 Open x\n");
  REQUIRE(shell("loopflow run m.inp -o a.out --csv . --geojson a.geojson --html a.html --json a.json") == 0);
  CHECK(contains(out, "Text      CP1251, guessed"));
  CHECK(contains(err, "У1 R У1"));
  for (const char* name : {"nodes.csv", "links.csv", "a.geojson", "a.html", "a.json"})
    CHECK_MESSAGE(contains(file(name), "У1"), name);
  CHECK(contains(file("a.json"), "\"encoding\": \"CP1251\""));
  folder.write("list.csv", "У1\n");
  CHECK(shell("loopflow fireflow m.inp --list list.csv -o /dev/stdout") == 0);
  CHECK(contains(out, "\nУ1,"));
  CHECK(shell("loopflow check m.inp") == 0);
  CHECK(contains(out, "the text is read as CP1251"));
  CHECK(shell("loopflow run m.inp --encoding latin1 --csv .") == 0);
  CHECK(contains(out, "Text      CP1252\n"));
  CHECK(contains(file("nodes.csv"), "Ó1"));
}

TEST_CASE_FIXTURE(Session, "GeoJSON in projected coordinates needs their system") {
  folder.write("m.inp", town_with("[COORDINATES]\nFarm 155000 463000"));
  for (const std::string command : {"run m.inp", "fireflow m.inp -q -o a.csv"}) {
    CHECK(shell("loopflow " + command + " --geojson a.geojson") == 0);
    CHECK(contains(err, "--crs"));
    CHECK(shell("loopflow " + command + " --geojson a.geojson --crs EPSG:28992") == 0);
    CHECK(err == "");
  }
}

TEST_CASE_FIXTURE(Session, "a run can start from another's links.csv") {
  CHECK(shell("loopflow run town.inp --csv . && loopflow run town.inp --initial-flows links.csv") == 0);
}

}  // namespace loopflow::testing
