// A program of its own, so that a ThreadSanitizer build needs few other tests.

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <thread>
#include <vector>

#include "epanet2_2.h"
#include "tests/support/paths.hpp"

using namespace loopflow::testing;

namespace {

struct Study {
  int worst_code = 0;
  std::string results;
  std::string saved_model;

  bool operator==(const Study&) const = default;
};

/// Reads, edits, solves, reports and saves one variant of a model.
Study study_variant(const std::string& input, int variant) {
  const ScratchFolder folder;
  EN_Project project = nullptr;
  std::string rule = "RULE R\nIF SYSTEM TIME >= " + std::to_string(variant) + "\nTHEN PIPE P3 STATUS IS OPEN";
  const int worst_code =
      std::max({EN_createproject(&project),
                EN_open(project, input.c_str(), folder.path("a.rpt").c_str(), folder.path("a.out").c_str()),
                EN_setlinkvalue(project, 1, EN_DIAMETER, 250 + 10 * variant), EN_addrule(project, rule.data()),
                EN_settimeparam(project, EN_DURATION, 12 * 3600L), EN_setreport(project, "NODES ALL"),
                EN_setstatusreport(project, EN_FULL_REPORT), EN_solveH(project), EN_solveQ(project), EN_report(project),
                EN_saveinpfile(project, folder.path("a.inp").c_str()), EN_close(project), EN_deleteproject(project)});
  return {worst_code, read_file(folder.path("a.out")), read_file(folder.path("a.inp"))};
}

}  // namespace

TEST_CASE("eight projects on eight threads give what they give alone") {
  constexpr int count = 8;
  constexpr int rounds = 3;
  const std::string input = source_path("networks/town.inp");
  std::vector<std::vector<Study>> studies(count);
  std::vector<std::thread> threads;
  threads.reserve(count);
  for (int variant = 0; variant < count; ++variant) {
    threads.emplace_back([&, variant] {
      for (int round = 0; round < rounds; ++round) studies[variant].push_back(study_variant(input, variant));
    });
  }
  for (std::thread& thread : threads) thread.join();

  for (int variant = 0; variant < count; ++variant) {
    const Study alone = study_variant(input, variant);
    CHECK(alone.worst_code == 0);
    CHECK((studies[variant] == std::vector(rounds, alone)));
  }
  CHECK(studies[0][0].results != studies[1][0].results);
}
