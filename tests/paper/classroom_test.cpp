// Hardy Cross as a class meets it: the table, the automatic relaxation, and one count of loops.

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "engine/convergence/course.hpp"
#include "tests/paper/support.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/program.hpp"

namespace loopflow::testing {
namespace {

using doctest::Approx;

std::string bundled(const std::string& file) { return " '" + source_path("networks/" + file) + "'"; }

/// Six equal pipes side by side. Each fundamental loop has the first and one other, so that H^-1 F' is (I + J) / 2 for
/// the 5 by 5 matrix J of ones, with the eigenvalues 3 and 1/2. A plain step doubles the error along the first.
constexpr const char* six_pipes = R"([JUNCTIONS]
Town 0 600
[RESERVOIRS]
Lake 100
[PIPES]
1 Lake Town 1000 6 100
2 Lake Town 1000 6 100
3 Lake Town 1000 6 100
4 Lake Town 1000 6 100
5 Lake Town 1000 6 100
6 Lake Town 1000 6 100
)";

struct Classroom : ScratchFolder {
  /// Runs Hardy Cross, and keeps its table.
  Reply work(const std::string& arguments) {
    Reply reply = run_loopflow(*this, "run " + arguments + " --loop-table table.csv");
    std::istringstream lines(read_file(path("table.csv")));
    rows.clear();
    for (std::string line; std::getline(lines, line);) {
      std::istringstream cells(line + ',');
      std::vector<std::string>& row = rows.emplace_back();
      for (std::string cell; std::getline(cells, cell, ',');) row.push_back(cell);
    }
    return reply;
  }

  /// `term` is a link's ID or "sum".
  double cell(int trial, int loop, const std::string& term, const std::string& heading) const {
    const auto column = std::ranges::find(rows.at(0), heading) - rows[0].begin();
    for (const std::vector<std::string>& row : rows) {
      if (row[1] == std::to_string(trial) && row[2] == std::to_string(loop) && (row[3] == term || row[4] == term))
        return std::stod(row.at(column));
    }
    throw std::out_of_range("no row for " + term);
  }

  const std::string two_loops = bundled("two-loops.inp") + " --initial-flows" + bundled("two-loops-start.csv");
  std::vector<std::vector<std::string>> rows;
};

TEST_CASE_FIXTURE(Classroom, "the table of two loops is the one worked by hand") {
  REQUIRE(work(two_loops + " --method hardy-cross --log-loops -r class.rpt").status == 0);
  struct Line {
    int loop;
    const char* link;
    double resistance;
    double flow;
    double next_flow;
  };
  // The sums are 36 + 3 - 32 and 12 + 6 + 16 in the first loop, and 18 - 4 - 3 and 12 + 4 + 6 in the second.
  const double first = -7.0 / 34;
  const double second = -11.0 / 22;
  for (const Line& line : {Line{1, "AB", 1, 6, 6 + first}, Line{1, "BC", 3, 1, 1 + first - second},
                           Line{1, "AC", 2, -4, -4 + first}, Line{2, "BD", 2, 3, 3 + second},
                           Line{2, "CD", 1, -2, -2 + second}, Line{2, "BC", 3, -1, -1 + second - first}}) {
    CAPTURE(line.link);
    for (const auto& [trial, flow] : {std::pair(1, line.flow), std::pair(2, line.next_flow)}) {
      CHECK(cell(trial, line.loop, line.link, "flow") == Approx(flow));
      CHECK(cell(trial, line.loop, line.link, "head_loss") == Approx(line.resistance * flow * std::abs(flow)));
      CHECK(cell(trial, line.loop, line.link, "gradient") == Approx(2 * line.resistance * std::abs(flow)));
    }
    CHECK(cell(1, line.loop, line.link, "next_flow") == Approx(line.next_flow));
  }
  CHECK(cell(1, 1, "sum", "head_loss") == Approx(7));
  CHECK(cell(1, 1, "sum", "gradient") == Approx(34));
  CHECK(cell(1, 1, "sum", "correction") == Approx(first));
  CHECK(cell(1, 2, "sum", "correction") == Approx(second));
  CHECK(cell(2, 1, "sum", "correction") == Approx(-3.21713 / 36.1765));
  CHECK(cell(2, 2, "sum", "correction") == Approx(-1.22578 / 22.7647));

  const std::string report = read_file(path("class.rpt"));
  CHECK(mentions(report, "-AC                        -4          -32           16     -4.20588"));
  CHECK(mentions(report, "Correction          -0.205882"));
}

TEST_CASE_FIXTURE(Classroom, "in the sequential table the second loop sees the first one's correction") {
  REQUIRE(work(two_loops + " --method hardy-cross-sequential").status == 0);
  const double shared = 27.0 / 34;
  CHECK(cell(1, 2, "BC", "flow") == Approx(-shared));
  CHECK(cell(1, 2, "sum", "correction") == Approx(-(14 - 3 * shared * shared) / (16 + 6 * shared)));
}

TEST_CASE_FIXTURE(Classroom, "the table is Hardy Cross's alone") {
  write("table.csv", "kept");
  const Reply reply = work(two_loops);
  CHECK(reply.status != 0);
  CHECK(mentions(reply.errors, "hardy-cross"));
  CHECK(read_file(path("table.csv")) == "kept");
}

TEST_CASE_FIXTURE(Classroom, "the automatic relaxation is nine tenths of two over the greatest eigenvalue") {
  write("six.inp", six_pipes);
  write("start.csv", "1,110\n2,98\n3,98\n4,98\n5,98\n6,98\n");
  const std::string arguments = "six.inp --method hardy-cross --basis fundamental --initial-flows start.csv";
  const Reply plain = work(arguments);
  CHECK(mentions(plain.errors, "not balanced"));
  CHECK(mentions(plain.errors, "Try --relaxation auto"));

  CHECK(work(arguments + " --relaxation auto").errors.empty());
  const int last = std::stoi(rows.back()[1]);
  CHECK(cell(last, 1, "sum", "relaxation") == Approx(0.9 * 2 / 3).epsilon(0.01));
  CHECK(std::abs(cell(last, 1, "1", "next_flow")) == Approx(100).epsilon(0.005));

  SUBCASE("and 1 where that is safe") {
    work(two_loops + " --method hardy-cross --relaxation auto");
    CHECK(cell(1, 1, "sum", "relaxation") == 1);
  }
}

TEST_CASE_FIXTURE(Classroom, "every command counts the same loops") {
  // 31 links less 23 junctions, though a valve gives Newton's step a ninth unknown.
  const std::string town = bundled("town.inp");
  for (const char* command : {"loops", "certify"}) {
    CHECK(nlohmann::json::parse(run_loopflow(*this, command + town + " --json").output)["loops"] == 8);
  }
  for (const char* method : {"newton", "hardy-cross"}) {
    CHECK(mentions(run_loopflow(*this, "run" + town + " --json run.json --method " + method).output, " 8 loops"));
    CHECK(nlohmann::json::parse(read_file(path("run.json")))["loops"] == 8);
  }
}

TEST_CASE("the methods are followed from one start, each to its certified trial") {
  const Network network = paper_model("two-loops");
  const std::vector<InitialFlow> start = paper_start(network, "two-loops");
  const std::vector<MethodCourse> courses = follow_methods(network, {}, start);
  REQUIRE(courses.size() == 4);
  for (const MethodCourse& course : courses) {
    CHECK(course.residual_norms.front() == Approx(11));
    CHECK(course.outcome == MethodCourse::Outcome::converges);
    const std::optional<Guarantee> guarantee = certify(network, {.method = course.method}, start).guarantee;
    CHECK(course.certified_trial.value_or(-1) == (guarantee ? guarantee->trial : -1));
  }
  CHECK(courses[1].residual_norms.at(1) == Approx(3.21713));
  CHECK(courses[0].residual_norms.size() < courses[1].residual_norms.size());
}

}  // namespace
}  // namespace loopflow::testing
