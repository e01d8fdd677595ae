// The functions for a project in memory. The Python package's tests take them through many more cases.

#include <array>
#include <atomic>
#include <cmath>
#include <nlohmann/json.hpp>
#include <thread>
#include <vector>

#include "loopflow.h"
#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

class InMemory : public HandleClient {
 public:
  explicit InMemory(const std::string& model = village_model()) {
    code = LF_opentext(handle, "village", model.data(), model.size());
  }

  std::string document(int kind) const {
    const char* start = nullptr;
    std::size_t size = 0;
    REQUIRE(LF_gettext(handle, kind, &start, &size) == 0);
    return {start, size};
  }
  nlohmann::json parsed(int kind) const { return nlohmann::json::parse(document(kind)); }

  std::vector<double> column(int table, int property) const {
    int rows = 0;
    REQUIRE(LF_getrowcount(handle, table, &rows) == 0);
    std::vector<double> values(rows);
    REQUIRE(LF_getvalues(handle, table, property, rows, nullptr, values.data()) == 0);
    return values;
  }

  double statistic(int which) const {
    double value = 0;
    REQUIRE(LF_getstatistic(handle, which, &value) == 0);
    return value;
  }

  int code = 0;
};

}  // namespace

TEST_CASE("LF_opentext accounts for what it cannot read") {
  InMemory api("[JUNCTIONS]\nJ 0 1\n[PIPES]\nP J Nowhere 1 1 1\n");
  CHECK(api.code == 200);
  const nlohmann::json first = api.parsed(LF_TEXT_ACCOUNT)["diagnostics"][0];
  CHECK(first["code"] == 203);
  CHECK(first["line"] == 4);
  CHECK(api.parsed(LF_TEXT_FAULTS).contains("diagnostics"));
  CHECK(LF_solve(api.handle, 0) == 102);
  CHECK(LF_opentext(api.handle, "", nullptr, 5) == 251);
}

TEST_CASE("columns and labels come whole, with NaN where a row has no value") {
  InMemory api;
  const std::vector<double> diameters = api.column(LF_LINKS, EN_DIAMETER);
  CHECK(diameters[main4 - 1] == 10);
  CHECK(std::isnan(diameters[lift_pump - 1]));
  CHECK(api.column(LF_NODES, LF_TOTAL_DEMAND)[junction2 - 1] == 100);
  CHECK(api.column(LF_VERTICES, LF_Y) == std::vector{4.0});
  const char* labels = nullptr;
  std::size_t size = 0;
  REQUIRE(LF_getlabels(api.handle, LF_NODES, LF_COMMENT, &labels, &size) == 0);
  CHECK(std::string(labels, size) == "\nmarket\n\n\n\n\n\n");
  std::array<double, 4> factors{};
  REQUIRE(LF_getpattern(api.handle, daily_pattern, factors.data()) == 0);
  CHECK(factors == std::array{1.0, 1.5, 2.0, 0.5});

  std::array<double, 8> values{};
  CHECK(LF_getvalues(api.handle, LF_LINKS, EN_LENGTH, 8, nullptr, values.data()) == 204);
  CHECK(LF_getvalues(api.handle, LF_LINKS, LF_X, 1, nullptr, values.data()) == 251);
  CHECK(LF_getvalues(api.handle, LF_CURVES, 0, 1, nullptr, values.data()) == 251);
  CHECK(LF_getvalues(api.handle, LF_LINKS, EN_LENGTH, 1, nullptr, nullptr) == 251);
}

TEST_CASE("LF_setvalues sets all or none, and names the entry that it refuses") {
  InMemory api;
  const std::string before = api.document(LF_TEXT_MODEL);
  const std::array rows{int{main2}, int{main1}, int{lift_pump}};
  CHECK(LF_setvalues(api.handle, LF_LINKS, EN_DIAMETER, 2, rows.data(), std::array{6.0, -1.0}.data()) == 211);
  CHECK(api.parsed(LF_TEXT_ACCOUNT)["error"]["position"] == 1);
  CHECK(LF_setvalues(api.handle, LF_LINKS, EN_DIAMETER, 3, rows.data(), std::array{6.0, 6.0, 6.0}.data()) == 251);
  CHECK(LF_setvalues(api.handle, LF_LINKS, LF_TYPE, 1, rows.data(), std::array{0.0}.data()) == 251);
  CHECK(api.document(LF_TEXT_MODEL) == before);
  REQUIRE(LF_setvalues(api.handle, LF_LINKS, EN_DIAMETER, 3, rows.data(), std::array<double, 3>{6, 7, NAN}.data()) ==
          0);
  CHECK(api.link(main1, EN_DIAMETER) == near(7));
}

TEST_CASE("LF_settext replaces the controls or the rules, or else nothing") {
  InMemory api;
  CHECK(LF_settext(api.handle, LF_TEXT_CONTROLS, "LINK P3 CLOSED AT TIME 0\nLINK P9 OPEN AT TIME 1") == 204);
  CHECK(api.parsed(LF_TEXT_ACCOUNT)["diagnostics"][0]["line"] == 2);
  CHECK(api.count(EN_CONTROLCOUNT) == 2);
  REQUIRE(LF_settext(api.handle, LF_TEXT_CONTROLS, "LINK P3 CLOSED AT TIME 0") == 0);
  REQUIRE(LF_settext(api.handle, LF_TEXT_RULES, "") == 0);
  CHECK(api.document(LF_TEXT_RULES).empty());
  REQUIRE(LF_solve(api.handle, 0) == 0);
  CHECK(api.link(main3, EN_FLOW) == 0);
  CHECK(LF_settext(api.handle, LF_TEXT_MODEL, "") == 251);
}

TEST_CASE("going back to a checkpoint keeps the solver's analysis if the edits did") {
  InMemory api;
  REQUIRE(LF_solve(api.handle, 0) == 0);
  const std::string before = api.document(LF_TEXT_MODEL);
  const double head = api.node(junction3, EN_HEAD);
  REQUIRE(LF_checkpoint(api.handle) == 0);
  OK(setlinkvalue, main2, EN_DIAMETER, 2);
  OK(setnodevalue, junction3, EN_BASEDEMAND, 300);
  REQUIRE(LF_solve(api.handle, 1) == 0);
  CHECK(api.node(junction3, EN_HEAD) < head - 1);
  REQUIRE(LF_endcheckpoint(api.handle, 1) == 0);
  REQUIRE(LF_solve(api.handle, 0) == 0);
  CHECK(api.node(junction3, EN_HEAD) == head);
  CHECK(api.statistic(LF_ANALYSES) == 1);

  REQUIRE(LF_checkpoint(api.handle) == 0);
  OK(deletenode, junction5, EN_UNCONDITIONAL);
  REQUIRE(api.solve_first_step() == 0);
  CHECK(LF_endcheckpoint(api.handle, 1) == 262);
  OK(closeH);
  REQUIRE(LF_endcheckpoint(api.handle, 1) == 0);
  CHECK(api.node(junction5, EN_HEAD) == 0);
  REQUIRE(LF_solve(api.handle, 0) == 0);
  CHECK(api.node(junction3, EN_HEAD) == head);
  CHECK(api.document(LF_TEXT_MODEL) == before);
  CHECK(LF_endcheckpoint(api.handle, 1) == 251);
}

TEST_CASE("LF_run fills no more rows than it is given, and its first is what LF_getresults has after LF_solve") {
  InMemory api;
  const std::array nodes{int{tower}, int{junction2}};
  std::array<float, 7> demands{};
  std::array<float, 3> flows{};
  std::array<float*, LF_RESULT_COUNT> arrays{};
  arrays[LF_NODE_DEMAND] = demands.data();
  arrays[LF_LINK_FLOW] = flows.data();
  int periods = 0;
  REQUIRE(LF_setinitialflows(api.handle, 1, std::array{int{main1}}.data(), std::array{300.0}.data()) == 0);
  REQUIRE(LF_run(api.handle, LF_WITH_TRIALS + LF_WITH_PAGE, 2, nodes.data(), 1, nullptr, 3, arrays.data(), &periods) ==
          0);
  CHECK(periods == 3);
  CHECK(demands[3] == near(150));
  CHECK(demands[5] == near(200));
  CHECK(demands[6] == 0);
  CHECK(api.parsed(LF_TEXT_ACCOUNT)["periods"] == 7);
  CHECK(api.document(LF_TEXT_TRIALS).starts_with("time,trial,"));
  CHECK(contains(api.document(LF_TEXT_PAGE), "Village"));

  std::array<double, 4> of_nodes{};
  double flow = 0;
  const int results = 1 << LF_NODE_DEMAND | 1 << LF_NODE_PRESSURE | 1 << LF_LINK_FLOW;
  REQUIRE(LF_solve(api.handle, 0) == 0);
  REQUIRE(LF_getresults(api.handle, results, 2, nodes.data(), 1, nullptr, of_nodes.data(), &flow) == 0);
  CHECK(of_nodes[0] == as_epanet(demands[0]));
  CHECK(of_nodes[2] == near(10 * 0.4333));
  CHECK(flow == doctest::Approx(flows[0]).epsilon(1e-3));
  CHECK(api.statistic(LF_STEP_REMARKS) == 0);
  CHECK(LF_getresults(api.handle, results, 2, nodes.data(), 1, nullptr, of_nodes.data(), nullptr) == 251);
  CHECK(LF_getresults(api.handle, results, 9, nullptr, 1, nullptr, of_nodes.data(), &flow) == 251);
  CHECK(LF_run(api.handle, 0, 1, std::array{0}.data(), 0, nullptr, 1, arrays.data(), &periods) == 203);
}

TEST_CASE("another thread follows a run and stops it") {
  InMemory api;
  OK(settimeparam, EN_DURATION, 2'000'000'000);
  std::atomic<int> code = -1;
  std::thread runner([&] {
    int periods = 0;
    code = LF_run(api.handle, 0, 0, nullptr, 0, nullptr, 0, std::array<float*, LF_RESULT_COUNT>{}.data(), &periods);
  });
  double done = 0;
  double total = 0;
  while (done == 0 && code == -1) LF_getprogress(api.handle, &done, &total);
  CHECK(LF_setstop(api.handle, 1) == 0);
  runner.join();
  CHECK(code == LF_STOPPED);
  CHECK(total == 2e9);
  std::array<double, 1> outcome{};
  CHECK(LF_fireflow(api.handle, 0, nullptr, 1, std::array{1}.data(), nullptr, 1, outcome.data()) == LF_STOPPED);
  REQUIRE(LF_setstop(api.handle, 0) == 0);
  CHECK(LF_fireflow(api.handle, 0, nullptr, 1, std::array{1}.data(), nullptr, 1, outcome.data()) == 0);
}
