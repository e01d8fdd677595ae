#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>

#include "io/export/json.hpp"
#include "tests/compare/village.hpp"

namespace loopflow::testing {
namespace {

/// The village with a dead end whose ID is `id`.
std::string village_with_node(const std::string& id) {
  return edited(edited(village(), "[RESERVOIRS]", id + " 1 0.25\n[RESERVOIRS]"), "[PUMPS]",
                "Spur Mill " + id + " 10 50 100\n[PUMPS]");
}

TEST_CASE("CSV tables have a row for each element and time, and units in their headers") {
  const RunFolder folder;
  folder.write("a.inp", village());
  REQUIRE(folder.loopflow("run a.inp --csv new/tables").status == 0);
  const std::string nodes = folder.read("new/tables/nodes.csv");
  const std::string links = folder.read("new/tables/links.csv");
  CHECK(nodes.starts_with("time (s),id,type,demand (L/s),head (m),pressure (m),quality (h)\n"));
  CHECK(links.starts_with("time (s),id,type,flow (L/s),velocity (m/s),head_loss (m),unit_head_loss (m/km),"));
  CHECK(std::count(nodes.begin(), nodes.end(), '\n') == 1 + 13 * 8);
  CHECK(std::count(links.begin(), links.end(), '\n') == 1 + 13 * 8);
  CHECK(contains(nodes, "\n21600,Green,junction,6,"));
  CHECK(contains(links, "\n43200,Lift,pump,0,0,0,,"));
  CHECK(contains(links, ",active,20,m,"));
}

TEST_CASE("An ID stays text in a spreadsheet") {
  const RunFolder folder;
  for (const auto& [id, cell] :
       {std::pair{"=A1", "'=A1"}, {"@x", "'@x"}, {"-1+2", "'-1+2"}, {"a,b", "\"a,b\""}, {"Caf\xE9", "Café"}}) {
    folder.write("a.inp", village_with_node(id));
    REQUIRE(folder.loopflow("run a.inp --csv .").status == 0);
    CHECK(contains(folder.read("nodes.csv"), "\n0," + std::string(cell) + ",junction,0.25,"));
  }
}

TEST_CASE("The JSON summary tells the outcome") {
  const RunFolder folder;
  const auto summary_of = [&folder](const std::string& model, int status) {
    folder.write("a.inp", model);
    CHECK(folder.loopflow("run a.inp --json a.json").status == status);
    return Json::parse(folder.read("a.json"));
  };
  Json summary = summary_of(village(), 0);
  CHECK(summary["status"] == "ok");
  CHECK(summary["periods"] == 13);
  CHECK(summary["pumps"][0]["id"] == "Lift");
  CHECK(summary["flow_balance"]["ratio"].get<double>() == doctest::Approx(1));

  summary = summary_of(edited(village(), "Mill 2 1.5", "Mill 40 1.5"), 0);
  CHECK(summary["status"] == "warnings");
  CHECK(contains(summary["warnings"][0], "Negative pressures at 0:00:00"));

  summary = summary_of(edited(village(), "Lane Weir", "Lane Wier"), 100);
  CHECK(summary["status"] == "error");
  CHECK(summary["diagnostics"][0]["code"] == 203);
  CHECK(summary["diagnostics"][0]["line"] == 20);
}

TEST_CASE("GeoJSON holds the geometry and the results at the chosen time") {
  const RunFolder folder;
  folder.write("a.inp", village_with_node("Unplaced"));
  REQUIRE(folder.loopflow("run a.inp --geojson a.geojson --time 6:00 --crs EPSG:28992").status == 0);
  Json collection = Json::parse(folder.read("a.geojson"));
  CHECK(collection["time"] == 21600);
  CHECK(collection["units"]["flow"] == "L/s");
  CHECK(collection["crs"]["properties"]["name"] == "EPSG:28992");
  Json& features = collection["features"];
  REQUIRE(features.size() == 18);
  CHECK(features[1]["properties"]["demand"] == 6);
  CHECK(features[1]["geometry"]["coordinates"].dump() == "[600.0,100.0]");
  CHECK(features[6]["geometry"].is_null());
  CHECK(features[11]["properties"]["id"] == "South");
  CHECK(features[11]["geometry"]["coordinates"].dump() == "[[600.0,100.0],[800.0,-50.0],[1000.0,0.0]]");

  const Reply reply = folder.loopflow("run a.inp --geojson b.geojson --time 6:30");
  CHECK(reply.status == 100);
  CHECK(contains(reply.errors, "6:30:00 is not a reporting time"));
  CHECK_FALSE(std::filesystem::exists(folder.path("b.geojson")));
}

TEST_CASE("No export replaces the model, and a failed run replaces no table or page") {
  const RunFolder folder;
  folder.write("a.inp", village());
  for (const std::string option : {"--json", "--geojson", "--html", "--csv"}) {
    CHECK(folder.loopflow("run a.inp " + option + " a.inp").status == 100);
    CHECK(folder.read("a.inp") == village());
  }
  folder.write("a.inp", edited(village(), "Lane Weir", "Lane Wier"));
  for (const char* name : {"nodes.csv", "a.html"}) folder.write(name, "earlier");
  CHECK(folder.loopflow("run a.inp --csv . --html a.html").status == 100);
  for (const char* name : {"nodes.csv", "a.html"}) CHECK(folder.read(name) == "earlier");
}

}  // namespace
}  // namespace loopflow::testing
