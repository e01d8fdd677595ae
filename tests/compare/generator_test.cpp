#include <doctest/doctest.h>

#include "platform/process.hpp"
#include "tests/compare/village.hpp"

namespace loopflow::testing {
namespace {

std::string generated_city(const ScratchFolder& folder, int nodes, int seed) {
  const std::string program = build_path("bin/loopflow-generate");
  run_program({program, std::to_string(nodes), "city.inp", "--seed", std::to_string(seed)}, folder.path());
  return read_file(folder.path("city.inp"));
}

TEST_CASE("A seed decides the city") {
  const ScratchFolder folder;
  const std::string city = generated_city(folder, 1000, 1);
  CHECK((generated_city(folder, 1000, 1) == city));
  CHECK((generated_city(folder, 1000, 2) != city));
}

TEST_CASE("A generated city has the size asked for, a real city's share of loops, and no warning") {
  const ScratchFolder folder;
  for (const auto& [nodes, seed] : {std::pair{500, 1}, {1000, 2}, {1000, 3}, {3333, 4}, {20'000, 5}}) {
    generated_city(folder, nodes, seed);
    const RunSummary summary = run_model({.input = folder.path("city.inp")});
    CHECK(summary.ok());
    CHECK(summary.nodes == nodes);
    CHECK(summary.diagnostics.empty());
    CHECK(summary.warned_steps == 0);
    CHECK(summary.simulated == 24 * 3600);
    CHECK(summary.solver.loops > summary.links / 20);
    CHECK(summary.solver.loops < summary.links / 6);
  }
}

}  // namespace
}  // namespace loopflow::testing
