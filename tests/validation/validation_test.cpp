// Runs every model under cases/ and compares its report and binary file with EPANET's, in the .expected file beside
// it. To add a case, add a model and run regenerate.mjs, which also describes that file.

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>

#include "analysis/run/run.hpp"
#include "tests/support/paths.hpp"
#include "tests/validation/expected.hpp"

namespace loopflow::testing {
namespace {

std::vector<std::filesystem::path> validation_models() {
  std::vector<std::filesystem::path> models;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path("tests/validation/cases"))) {
    if (entry.path().extension() == ".inp") models.push_back(entry.path());
  }
  std::sort(models.begin(), models.end());
  return models;
}

void check_every_case(RunOptions options) {
  const ScratchFolder folder;
  options.report = folder.path("case.rpt");
  options.output = folder.path("case.out");
  const std::vector<std::filesystem::path> models = validation_models();
  REQUIRE(!models.empty());
  for (std::filesystem::path model : models) {
    options.input = model.string();
    const Expected expected(read_file(model.replace_extension(".expected").string()));
    if (options.solver.rescue && expected.runs_out_of_trials()) continue;
    INFO(options.input);
    const RunSummary summary = run_model(options);
    REQUIRE(summary.ok());
    // In this case EPANET lets a tank create water.
    const bool departs = options.solver.rescue && model.stem() == "full-and-empty";
    CHECK((summary.departures.count > 0) == departs);
    if (departs) continue;
    CHECK(expected.first_difference_in_report(read_file(options.report)) == "");
    CHECK(expected.first_difference_in_binary(read_file(options.output)) == "");
  }
}

}  // namespace

TEST_CASE("each case gives EPANET's results") { check_every_case({}); }

TEST_CASE("each case gives EPANET's results without rescue, on two threads") {
  RunOptions options{.threads = 2};
  options.solver.rescue = false;
  check_every_case(options);
}

TEST_CASE("each case gives EPANET's results in loop space and in node space") {
  for (const Space space : {Space::loops, Space::nodes}) {
    RunOptions options;
    options.solver.space = space;
    check_every_case(options);
  }
}

TEST_CASE("the comparison notices a changed word, number, column or length") {
  const Expected expected("  Head    12.50 m\n#### binary file\nint count: 1\nreal head 0: 2\n");
  const std::string banner(8, '\n');
  CHECK(expected.first_difference_in_report(banner + "  Head    12.51 m") == "");
  for (const char* line : {"  Head    12.55 m", "  Head    12.50 ft", "  Head   12.50 m", "  Head    12.50 m\n", ""}) {
    CHECK(expected.first_difference_in_report(banner + line) != "");
  }
  const auto file = [](std::int32_t count, float head) {
    return std::string(reinterpret_cast<char*>(&count), 4) + std::string(reinterpret_cast<char*>(&head), 4);
  };
  CHECK(expected.first_difference_in_binary(file(1, 2)) == "");
  for (const std::string& bytes : {file(2, 2), file(1, 2.001F), file(1, 2) + "more", file(1, 2).substr(0, 4)}) {
    CHECK(expected.first_difference_in_binary(bytes) != "");
  }
}

}  // namespace loopflow::testing
