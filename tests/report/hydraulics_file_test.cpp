#include <doctest/doctest.h>

#include <array>
#include <cstring>

#include "tests/support/model_run.hpp"

namespace loopflow::testing {
namespace {

constexpr std::size_t town_nodes = 25;
constexpr std::size_t town_links = 31;
constexpr std::size_t header_bytes = 32;
constexpr std::size_t step_bytes = 4 * (2 + 2 * town_nodes + 3 * town_links);

template <class Value>
Value value_at(const std::string& bytes, std::size_t offset) {
  Value value{};
  REQUIRE(offset + sizeof value <= bytes.size());
  std::memcpy(&value, &bytes[offset], sizeof value);
  return value;
}

std::string result_tables(const std::string& report) { return report.substr(report.find("Node Results")); }

struct SavedTown {
  ScratchFolder folder;
  ModelRun saving{folder, town_with("[OPTIONS]\nHydraulics Save town.hyd")};
  std::string saved = read_file(folder.path("town.hyd"));

  ModelRun use(const std::string& more = "") const {
    return {folder, town_with("[OPTIONS]\nHydraulics Use town.hyd\n" + more)};
  }
};

}  // namespace

TEST_CASE_FIXTURE(SavedTown, "a saved hydraulics file has EPANET's layout") {
  using Header = std::array<std::int32_t, 8>;
  CHECK(value_at<Header>(saved, 0) == Header{516114521, 201, town_nodes, town_links, 2, 1, 1, 72 * 3600});
  CHECK(saved.size() == header_bytes + saving.summary.steps * step_bytes + 1);
  CHECK(saved.back() == '\x1A');
  CHECK(value_at<std::int32_t>(saved, header_bytes + step_bytes - 4) == 3600);
  CHECK(value_at<std::int32_t>(saved, header_bytes + step_bytes) == 3600);
  // The last of the heads is the tank's, in feet.
  CHECK(value_at<float>(saved, header_bytes + 8 * town_nodes) == doctest::Approx(99 / 0.3048));
}

TEST_CASE_FIXTURE(SavedTown, "saved hydraulics give the same results without a trial") {
  const ModelRun replay = use();
  CHECK(replay.summary.ok());
  CHECK(replay.summary.trials == 0);
  CHECK(result_tables(replay.report) == result_tables(saving.report));
}

TEST_CASE_FIXTURE(SavedTown, "saved hydraulics serve for another kind of quality") {
  const ModelRun solved(folder, town_with("[OPTIONS]\nQuality Age"));
  CHECK(result_tables(use("Quality Age").report) == result_tables(solved.report));
}

TEST_CASE_FIXTURE(SavedTown, "a file for another model is reported, and the hydraulics are solved") {
  const ModelRun run = use("[TIMES]\nDuration 5");
  CHECK(run.summary.ok());
  CHECK(run.summary.trials > 0);
  CHECK(contains(run.report, "Error 306"));
}

TEST_CASE_FIXTURE(SavedTown, "a damaged hydraulics file is error 307, and the earlier results stay") {
  SUBCASE("cut short") { saved.resize(saved.size() / 2); }
  SUBCASE("a wrong time") { saved[header_bytes + step_bytes] = 1; }
  SUBCASE("not a number") { saved.replace(header_bytes + 4, 4, "\xFF\xFF\xFF\xFF"); }
  folder.write("town.hyd", saved);
  const ModelRun run = use();
  CHECK(run.summary.error == 307);
  CHECK(run.results == saving.results);
}

}  // namespace loopflow::testing
