// What tests/validation cannot see, since EPANET has no such text: the banner, loopflow's notes and its error details.

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstdio>

#include "io/labels/labels.hpp"
#include "io/report/columns.hpp"
#include "tests/support/model_run.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {

TEST_CASE("a table cell is what printf gives") {
  Dice dice(1);
  std::vector<double> values{0, -0.0, -0.004, 0.5, 1.5, 2.5, 0.125, 0.375, 2.675, 999.995, 1e15, -1e300, INFINITY};
  for (int i = 0; i < 5000; ++i) values.push_back(static_cast<float>(dice.between(-1, 1) * std::pow(10, i % 12 - 4)));
  for (int i = 0; i < 2000; ++i) values.push_back(i / 2000.0);
  for (const int decimals : {0, 2, 3, 8, 12}) {
    for (const double value : values) {
      std::array<char, 400> wanted{};
      std::snprintf(wanted.data(), wanted.size(), "%10.*f", decimals, value);
      std::string cell;
      append_fixed(cell, value, 10, decimals);
      REQUIRE(cell == std::string(wanted.data()));
    }
  }
}

TEST_CASE("times are hours, minutes and seconds") {
  CHECK(clock_label(0) == "0:00:00");
  CHECK(clock_label(100 * seconds_per_hour + 65) == "100:01:05");
}

TEST_CASE("the banner has the shape of EPANET's, under loopflow's name") {
  const ScratchFolder folder;
  const std::string report = ModelRun(folder, town_with("")).report;
  const std::string border = "  " + std::string(66, '*') + "\n";
  CHECK(report.starts_with("  Page 1" + std::string(36, ' ')));
  CHECK(report.find(border) == 70);
  CHECK(report.rfind(border) == 70 + 5 * border.size());
  CHECK(contains(report, "l o o p f l o w"));
}

TEST_CASE("an input error has EPANET's lines, and then the line number and the cause") {
  const ScratchFolder folder;
  const ModelRun run(folder, "[JUNCTIONS]\nJ 0\n[RESERVOIRS]\nR 9\n[PIPES]\nP R X 1 1 1\nQ R J 1 one 1\n");
  CHECK(run.summary.error == 200);
  CHECK(contains(run.report, "\n  Error 203: undefined node X in [PIPES] section:\n  P R X 1 1 1\n    (line 6: "));
  CHECK(contains(run.report, "\n  Error 202: illegal numeric value one in [PIPES] section:\n"));
  CHECK(contains(run.report, "\n  Error 200: one or more errors in input file"));
  CHECK(run.results.empty());
}

TEST_CASE("nodes that are cut off are named, with every link that is to blame") {
  const ScratchFolder folder;
  const ModelRun run(folder, town_with("[CONTROLS]\nLINK P25 CLOSED AT TIME 2\nLINK P26 CLOSED AT TIME 2"));
  CHECK(run.summary.ok());
  CHECK(contains(run.report, "\n  WARNING: Node Boatyard disconnected at 2:00:00 hrs\n"));
  CHECK(contains(run.report, "\n  WARNING: System disconnected because of Link P2"));
  CHECK(contains(run.report, "\n  NOTE: These nodes are cut off by links P2"));
}

TEST_CASE("a demand charge is printed as EPANET does, and a note gives the right one") {
  const ScratchFolder folder;
  const ModelRun run(folder, town_with("[ENERGY]\nDemand Charge 10"));
  CHECK(contains(run.report, "Demand Charge:   417"));
  CHECK(contains(run.report, "Applied once, it is 417."));
}

TEST_CASE("[REPORT] FILE takes the tables, and leaves the log in the main report") {
  const ScratchFolder folder;
  const ModelRun run(folder, town_with("[REPORT]\nFile tables.txt"));
  const std::string tables = read_file(folder.path("tables.txt"));
  for (const char* part : {"Energy Usage:", "Node Results at 72:00:00 hrs:"}) {
    CHECK(contains(tables, part));
    CHECK(!contains(run.report, part));
  }
  CHECK(contains(run.report, "Hydraulic Status:"));
  CHECK(!contains(tables, "Hydraulic Status:"));
}

TEST_CASE("the tables are the same without a binary file") {
  const ScratchFolder folder;
  const ModelRun run(folder, town_with(""));
  REQUIRE(run_model({.input = folder.path("model.inp"), .report = folder.path("alone.rpt")}).ok());
  CHECK(undated(read_file(folder.path("alone.rpt"))) == undated(run.report));
}

}  // namespace loopflow::testing
