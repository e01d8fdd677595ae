#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <nlohmann/json.hpp>
#include <sstream>
#include <vector>

#include "tests/cli/session.hpp"

using namespace loopflow::testing;

namespace {

struct Studies : Session {
  /// The cells of the line that starts with an ID.
  std::vector<std::string> row(const std::string& name, const std::string& id) const {
    const std::string text = '\n' + file(name);
    const std::size_t start = text.find('\n' + id + ',') + 1;
    std::istringstream line(text.substr(start, text.find('\n', start) - start));
    std::vector<std::string> cells;
    for (std::string cell; std::getline(line, cell, ',');) cells.push_back(cell);
    return cells;
  }
  std::string heading(const std::string& name) const { return file(name).substr(0, file(name).find('\n')); }
};

}  // namespace

TEST_CASE_FIXTURE(Studies, "fireflow writes its table, its map and the worst junctions") {
  folder.write("hydrants.csv", "Node;Required\nMarket;30\nFarm;7,5\n");
  REQUIRE(shell("loopflow fireflow town.inp --list hydrants.csv --needed Required -o a.csv --geojson a.json") == 0);
  CHECK(heading("a.csv") ==
        "id,static_pressure (m),available_flow (L/s),limit,limit_at,residual_pressure (m),outcome,"
        "needed_flow (L/s),needed_pressure (m),verdict");
  CHECK(row("a.csv", "Market").back() == "pass");
  CHECK(row("a.csv", "Farm").back() == "fail");
  CHECK(row("a.csv", "Farm")[7] == "7.5");
  CHECK(contains(out, "1 of 2 fail"));
  CHECK(out.find("Farm") < out.find("Market"));
  const nlohmann::json features = nlohmann::json::parse(file("a.json"))["features"];
  CHECK(features[1]["properties"]["available_flow"].get<double>() ==
        doctest::Approx(std::stod(row("a.csv", "Farm")[2])).epsilon(1e-5));
  CHECK(features[1]["geometry"]["type"] == "Point");

  REQUIRE(shell("loopflow fireflow town.inp -o b.csv -q --hydrant-pressure 30 --system-pressure none --max-flow 50") ==
          0);
  CHECK(out + err == "");
  CHECK(row("b.csv", "Farm")[5] == "30");
  CHECK(row("b.csv", "Market")[2] == "50");
  REQUIRE(shell("loopflow fireflow town.inp -o b.csv --max-velocity 1") == 0);
  CHECK(row("b.csv", "Farm")[4] == "P18");
}

TEST_CASE_FIXTURE(Studies, "criticality shuts segments, and gives volumes for an outage that lasts") {
  folder.write("valves.csv", "link,node\nP25,Quay\nP28,Ferry\nP29,Ferry\n");
  REQUIRE(shell("loopflow criticality town.inp --valves valves.csv --hours 1 --time 7 -o a.csv") == 0);
  CHECK(heading("a.csv") ==
        "id,unmet_demand (m3),unmet_share (%),cut_off,under_pressure,lowest_pressure (m),lowest_at,"
        "outcome,lowest_time (s),segment,valves");
  // At 7:00 the Boatyard draws 0.9 x 1.3 L/s, and the Ferry and the Campsite 1.3 x 1.75.
  CHECK(std::stod(row("a.csv", "P27")[1]) == doctest::Approx(3.6 * (0.9 * 1.3 + 1.3 * 1.75)).epsilon(1e-3));
  CHECK(row("a.csv", "P27")[3] == "3");
  CHECK(row("a.csv", "P25").back() == "\"P25@Quay P28@Ferry P29@Ferry\"");
}

TEST_CASE_FIXTURE(Studies, "a batch's watched series are those of a run of the edited model") {
  folder.write("cases.csv", "scenario,property,element,value\nbase\nthin,diameter,P15,100\n,demand,Farm,*3\n");
  REQUIRE(shell("loopflow batch town.inp cases.csv --hours 6 -o a.csv --watch pressure:Farm level:HillTank@max "
                "quality:Quay@6 status:HighLift@0") == 0);
  CHECK(contains(heading("a.csv"), "energy_cost (per day),lowest_time (s),pressure:Farm@0:00:00 (m),"));
  CHECK(contains(heading("a.csv"), ",level:HillTank@max (m),quality:Quay@6:00:00 (mg/L),status:HighLift@0:00:00"));
  REQUIRE(shell("sed 's/^\\( P15 .*420 *\\)200/\\1 100/; s/^\\( Farm  *58 *\\)0.3/\\1 0.9/' town.inp >thin.inp && "
                "loopflow run thin.inp --csv thin -q && grep -E '^21600,(Farm|Quay),' thin/nodes.csv | cut -d, -f2- "
                ">six.csv") == 0);
  const std::vector<std::string> thin = row("a.csv", "thin");
  REQUIRE(thin.size() == 18);
  CHECK(std::stod(thin[14]) == doctest::Approx(std::stod(row("six.csv", "Farm")[4])).epsilon(1e-3));
  CHECK(std::stod(thin[16]) == doctest::Approx(std::stod(row("six.csv", "Quay")[5])).epsilon(1e-2));
  CHECK(thin[17] == "open");
}

TEST_CASE_FIXTURE(Studies, "shards add up to the whole study, on any number of threads") {
  for (const std::string study : {"fireflow", "criticality"}) {
    CAPTURE(study);
    CHECK(
        shell("study=" + study +
              "; loopflow $study town.inp -q -o all.csv --threads 1 && head -1 all.csv >joined.csv && for i in 1 2 3; "
              "do loopflow $study town.inp -o /dev/stdout --shard $i/3 --threads 4 | tail -n +2 >>joined.csv; done") ==
        0);
    CHECK(file("joined.csv") == file("all.csv"));
  }
}

TEST_CASE_FIXTURE(Studies, "every instruction set gives the same fire flows") {
  REQUIRE(
      shell("for set in avx512 avx2 scalar; do LOOPFLOW_SIMD=$set loopflow fireflow town.inp -q -o $set.csv; done") ==
      0);
  for (const std::string id : {"Market", "Ferry", "HillView"}) {
    const doctest::Approx widest = doctest::Approx(std::stod(row("avx512.csv", id)[2])).epsilon(1e-3);
    CHECK(std::stod(row("avx2.csv", id)[2]) == widest);
    CHECK(std::stod(row("scalar.csv", id)[2]) == widest);
  }
}

TEST_CASE_FIXTURE(Studies, "a study that is refused destroys no file") {
  folder.write("a.csv", "earlier");
  folder.write("list.csv", "P1\nP222\n");
  folder.write("good.csv", "P1\n");
  const std::set<std::string> before = listing();
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"criticality town.inp --list list.csv -o a.csv", "list.csv:2: the model has no link P222; did you mean P22?"},
      {"criticality town.inp --list good.csv -o good.csv", "Error 301"},
      {"criticality town.inp -o town.inp", "Error 301"},
      {"criticality town.inp -o a.csv --html no/such.html", "no/such.html"},
      {"criticality town.inp -o a.csv --hours 0", "--hours must be above 0"},
      {"fireflow town.inp -o a.csv --time 100", "after the end of the model's run, at 72:00:00"},
      {"fireflow town.inp -o a.csv --shard 0/4", "with I from 1 to N"},
      {"fireflow town.inp -o a.csv --tag none", "no junction has the tag none"},
      {"fireflow town.inp -o a.csv --needed 1,000", "--needed takes a flow"},
      {"batch town.inp missing.csv -o a.csv", "missing.csv"}};
  for (const auto& refusal : refusals) {
    INFO(refusal.first);
    CHECK(shell("loopflow " + refusal.first) == 100);
    CHECK(contains(err, refusal.second));
  }
  CHECK(listing() == before);
  CHECK(file("a.csv") + file("good.csv") == "earlierP1\n");
}

TEST_CASE_FIXTURE(Studies, "an interrupted study keeps its finished rows under another name") {
  constexpr int shell_signal_base = 128;
  folder.write("a.csv", "earlier");
  // The study stops at its GeoJSON, a pipe that is full, until the reader has sent the signal.
  REQUIRE(shell("mkfifo pipe && yes Farm | head -200000 >many.csv") == 0);
  CHECK(shell("{ head -c 1; kill -INT $(cat pid); sleep 0.1; cat; } <pipe >/dev/null & sh -c 'echo $$ >pid; exec env "
              "--default-signal "
              "loopflow fireflow town.inp --list many.csv -o a.csv --geojson pipe'; exit $?") ==
        shell_signal_base + SIGINT);
  const std::string partial = file("a.partial.csv");
  const auto rows = std::ranges::count(partial, '\n') - 1;
  CHECK(rows > 0);
  CHECK(rows < 200'000);
  CHECK(partial.ends_with("solved\n"));
  CHECK(contains(err, "interrupted after " + std::to_string(rows) + " rows, which are in a.partial.csv"));
  CHECK(file("a.csv") == "earlier");
}
