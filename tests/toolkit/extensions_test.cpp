#include <functional>
#include <vector>

#include "engine/solver/linear/backend.hpp"
#include "io/version.hpp"
#include "loopflow.h"
#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

double solver_figure(EN_Project handle, int statistic) {
  double value = -1;
  REQUIRE(LF_getstatistic(handle, statistic, &value) == 0);
  return value;
}

/// Solves, and returns the trials and heads of the last step, with the pump's power.
std::vector<double> outcome(HandleClient& api) {
  REQUIRE(CODE(solveH) < 100);
  std::vector<double> values(api.count(EN_NODECOUNT));
  OK(getnodevalues, EN_HEAD, values.data());
  values.push_back(NUMBER(getstatistic, EN_ITERATIONS));
  values.push_back(api.link(lift_pump, EN_ENERGY));
  return values;
}

using Edit = std::function<int(EN_Project)>;

Edit node_edit(int node, int property, double value) {
  return [=](EN_Project project) { return EN_setnodevalue(project, node, property, value); };
}

Edit link_edit(int link, int property, double value) {
  return [=](EN_Project project) { return EN_setlinkvalue(project, link, property, value); };
}

Edit option_edit(int option, double value) {
  return [=](EN_Project project) { return EN_setoption(project, option, value); };
}

/// Edits that keep the basis.
std::vector<Edit> light_edits() {
  return {node_edit(junction3, EN_BASEDEMAND, 90),
          node_edit(junction3, EN_PATTERN, tariff_pattern),
          node_edit(river, EN_ELEVATION, 25),
          node_edit(river, EN_PATTERN, tariff_pattern),
          node_edit(tower, EN_TANKLEVEL, 6),
          node_edit(tower, EN_TANKDIAM, 60),
          node_edit(junction3, EN_EMITTER, 3),
          node_edit(junction3, EN_EMITTER, 0),
          link_edit(main1, EN_DIAMETER, 6),
          link_edit(main3, EN_ROUGHNESS, 70),
          link_edit(main3, EN_LENGTH, 70),
          link_edit(main4, EN_MINORLOSS, 40),
          link_edit(zone_valve, EN_INITSETTING, 20),
          link_edit(lift_pump, EN_INITSETTING, 0.95),
          link_edit(lift_pump, EN_PUMP_POWER, 10),
          link_edit(lift_pump, EN_LINKPATTERN, tariff_pattern),
          link_edit(lift_pump, EN_PUMP_ECURVE, efficiency_curve),
          option_edit(EN_DEMANDMULT, 1.3),
          option_edit(EN_ACCURACY, 1e-6),
          option_edit(EN_SP_GRAVITY, 1.2),
          [](EN_Project project) { return EN_adddemand(project, junction1, 30, "DAILY", ""); },
          [](EN_Project project) { return EN_setpatternvalue(project, daily_pattern, 1, 3); },
          [](EN_Project project) { return EN_setcontrol(project, 1, EN_HILEVEL, lift_pump, 0, tower, 12); },
          [](EN_Project project) { return EN_setpremisevalue(project, 1, 1, 15); }};
}

std::vector<Edit> other_edits() {
  return {node_edit(junction4, EN_ELEVATION, 15),
          node_edit(junction2, EN_EMITTER, 3),
          link_edit(main3, EN_INITSTATUS, EN_CLOSED),
          link_edit(main3, EN_LEAK_AREA, 5),
          link_edit(main3, EN_LENGTH, 3000),
          option_edit(EN_EMITEXPON, 0.8),
          option_edit(EN_DEMANDPATTERN, daily_pattern),
          option_edit(EN_HEADLOSSFORM, EN_HW),
          [](EN_Project project) { return EN_setdemandmodel(project, EN_PDA, 0, 80, 0.5); },
          [](EN_Project project) { return EN_setcurvevalue(project, lift_curve, 1, 300, 140); },
          [](EN_Project project) { return EN_setcontrol(project, 2, EN_LOWLEVEL, main1, 0, junction3, 200); },
          [](EN_Project project) { return EN_setelseaction(project, 1, 1, main3, EN_R_IS_OPEN, EN_MISSING); },
          [](EN_Project project) { return EN_setflowunits(project, EN_CMH); }};
}

/// Applies the edits one after another to a project that is solved in between, and compares it each time with one that
/// has never been solved.
void check_against_fresh_projects(HandleClient& reused, const std::vector<Edit>& edits) {
  outcome(reused);
  for (std::size_t last = 0; last < edits.size(); ++last) {
    CAPTURE(last);
    REQUIRE(edits[last](reused.handle) == 0);
    HandleClient fresh(village_model());
    for (std::size_t i = 0; i <= last; ++i) edits[i](fresh.handle);
    const std::vector<double> expected = outcome(fresh);
    const std::vector<double> found = outcome(reused);
    for (std::size_t i = 0; i < expected.size(); ++i) CHECK(found[i] == doctest::Approx(expected[i]).epsilon(1e-9));
  }
}

}  // namespace

TEST_CASE("solving again after an edit gives a fresh project's results") {
  HandleClient api(village_model());
  SUBCASE("with the first basis, after a change of demand, dimension or setting") {
    check_against_fresh_projects(api, light_edits());
    CHECK(solver_figure(api.handle, LF_ANALYSES) == 1);
  }
  SUBCASE("after any other") { check_against_fresh_projects(api, other_edits()); }
}

TEST_CASE("a solver opened again has forgotten its last flows, but one started again has not") {
  HandleClient api(village_model());
  REQUIRE(api.solve_first_step() == 0);
  const double first_trials = NUMBER(getstatistic, EN_ITERATIONS);
  OK(initH, EN_NOSAVE);
  TIME(runH);
  CHECK(NUMBER(getstatistic, EN_ITERATIONS) < first_trials);
  OK(closeH);
  REQUIRE(api.solve_first_step() == 0);
  CHECK(NUMBER(getstatistic, EN_ITERATIONS) == first_trials);
}

TOOLKIT_TEST("the factorisation can be chosen, and tells CHOLMOD's share") {
  Api api(village_model());
  REQUIRE(LF_setoption(api.handle, LF_SPACE, LF_SPACE_NODES) == 0);
  const auto share_with = [&](LF_Factor factor) {
    REQUIRE(LF_setoption(api.handle, LF_FACTOR, factor) == 0);
    REQUIRE(api.solve_first_step() == 0);
    const std::pair found{solver_figure(api.handle, LF_CHOLMOD_SHARE), api.link(main3, EN_FLOW)};
    OK(closeH);
    return found;
  };
  const auto [own_share, own_flow] = share_with(LF_FACTOR_BUILTIN);
  const auto [whole_share, whole_flow] = share_with(LF_FACTOR_CHOLMOD);
  CHECK(own_share == 0);
  CHECK(whole_share == (loopflow::has_cholmod() ? 1 : 0));
  CHECK(own_flow == near(whole_flow));
  CHECK((share_with(LF_FACTOR_AUTO).first >= 0.5) == loopflow::has_cholmod());
  CHECK(LF_setoption(api.handle, LF_FACTOR, 3) == 213);
  REQUIRE(LF_setoption(api.handle, LF_SPACE, LF_SPACE_AUTO) == 0);
}

TOOLKIT_TEST("the method and the space can be chosen") {
  Api api(village_model());
  REQUIRE(api.solve_first_step() == 0);
  const double flow = api.link(main3, EN_FLOW);
  const double newton_trials = NUMBER(getstatistic, EN_ITERATIONS);
  CHECK(solver_figure(api.handle, LF_SPACE_USED) == LF_SPACE_LOOPS);
  CHECK(LF_setoption(api.handle, LF_SPACE, LF_SPACE_NODES) == 262);
  OK(closeH);

  REQUIRE(LF_setoption(api.handle, LF_SPACE, LF_SPACE_NODES) == 0);
  REQUIRE(api.solve_first_step() == 0);
  CHECK(solver_figure(api.handle, LF_SPACE_USED) == LF_SPACE_NODES);
  CHECK(api.link(main3, EN_FLOW) == near(flow));
  OK(closeH);
  REQUIRE(LF_setoption(api.handle, LF_SPACE, LF_SPACE_AUTO) == 0);

  REQUIRE(LF_setoption(api.handle, LF_METHOD, LF_HARDY_CROSS_SEQUENTIAL) == 0);
  REQUIRE(LF_setoption(api.handle, LF_RELAXATION, 0.8) == 0);
  double method = 0;
  CHECK(LF_getoption(api.handle, LF_METHOD, &method) == 0);
  CHECK(method == LF_HARDY_CROSS_SEQUENTIAL);
  CHECK(api.solve_first_step() == 0);
  CHECK(NUMBER(getstatistic, EN_ITERATIONS) > newton_trials);
  CHECK(api.link(main3, EN_FLOW) == doctest::Approx(flow).epsilon(0.01));
  OK(closeH);
  REQUIRE(LF_setoption(api.handle, LF_METHOD, LF_HARDY_CROSS) == 0);
  REQUIRE(LF_setoption(api.handle, LF_RELAXATION, 0) == 0);
  CHECK(api.solve_first_step() == 0);
  CHECK(api.link(main3, EN_FLOW) == doctest::Approx(flow).epsilon(0.01));
  OK(closeH);
  CHECK(LF_setoption(api.handle, LF_METHOD, 6) == 213);
  CHECK(LF_setoption(api.handle, LF_METHOD, LF_NEWTON) == 0);
  CHECK(LF_setoption(api.handle, LF_RELAXATION, 1) == 0);
}

TEST_CASE("without rescue, a run that cannot balance halts") {
  HandleClient api(village_model());
  REQUIRE(LF_setoption(api.handle, LF_RESCUE, 0) == 0);
  OK(setoption, EN_TRIALS, 1);
  CHECK(CODE(solveH) == 1);
  CHECK(TIME(gettimeparam, EN_HALTFLAG) == 1);
}

TEST_CASE("strict reading refuses what EPANET refuses") {
  HandleClient api(village_model() + "[SURVEY]\nnotes\n");
  REQUIRE(LF_setoption(api.handle, LF_STRICT, 1) == 0);
  CHECK(CODE(open, api.folder.path("model.inp").c_str(), api.report_path.c_str(), "") == 200);
}

TEST_CASE("the library tells its own version") {
  char text[16];
  CHECK(LF_getversion(text, sizeof text) == 0);
  CHECK(text == loopflow::version());
}
