#include <vector>

#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

constexpr double final_tower_head = 132.99;
constexpr double final_j5_chlorine = 0.728034;

}  // namespace

TOOLKIT_TEST("hydraulics are stepped through time") {
  Api api(village_model());
  OK(openH);
  OK(initH, EN_NOSAVE);
  CHECK(TIME(runH) == 0);
  CHECK(NUMBER(getstatistic, EN_ITERATIONS) == 4);
  CHECK(NUMBER(getstatistic, EN_RELATIVEERROR) < 0.001);
  CHECK(NUMBER(getstatistic, EN_MAXHEADERROR) < 0.001);
  CHECK(NUMBER(getstatistic, EN_MAXFLOWCHANGE) == as_epanet(0.02604505));
  typename Api::Real pressures[7];
  typename Api::Real flows[7];
  OK(getnodevalues, EN_PRESSURE, pressures);
  OK(getlinkvalues, EN_FLOW, flows);
  CHECK(pressures[junction4 - 1] == near(30));
  CHECK(flows[lift_pump - 1] == as_epanet(480.4853));
  CHECK(api.link(zone_valve, EN_STATUS) == 2);

  std::vector<long> times;
  while (TIME(nextH) > 0) times.push_back(TIME(runH));
  CHECK(times == std::vector<long>{360, 3600, 7200, 9000, 9360, 10800, 13883, 14400, 18000, 21600});
  OK(closeH);
  CHECK(api.node(tower, EN_HEAD) == as_epanet(final_tower_head));
  CHECK(api.node(tower, EN_TANKVOLUME) == as_epanet((final_tower_head - 120) * 1256.637));
  CHECK(TIME(gettimeparam, EN_HALTFLAG) == 0);
}

TOOLKIT_TEST("values set between steps hold in the next solution") {
  Api api(village_model());
  OK(deleterule, 1);
  REQUIRE(api.solve_first_step() == 0);
  TIME(nextH);
  OK(setlinkvalue, lift_pump, EN_STATUS, EN_CLOSED);
  OK(setlinkvalue, zone_valve, EN_SETTING, 20);
  OK(setnodevalue, junction5, EN_BASEDEMAND, 70);
  OK(setnodevalue, tower, EN_TANKLEVEL, 5);
  OK(setpatternvalue, daily_pattern, 2, 3);
  CHECK(TIME(runH) == 3600);
  CHECK(api.link(lift_pump, EN_PUMP_STATE) == EN_PUMP_CLOSED);
  CHECK(api.link(zone_valve, EN_SETTING) == near(20));
  CHECK(api.node(junction4, EN_PRESSURE) == near(20));
  CHECK(api.node(tower, EN_HEAD) == near(125));
  CHECK(api.node(tower, EN_DEMAND) == as_epanet(-(300 + 50 + 30 + 70)));

  const long until_empty = std::lround(3 * 1256.637 / (450 / 448.831));
  OK(setnodevalue, tower, EN_MINLEVEL, 3.5);
  CHECK(TIME(gettimeparam, EN_NEXTEVENT) == until_empty / 2);
  CHECK(TIME(gettimeparam, EN_NEXTEVENTTANK) == tower);

  OK(settimeparam, EN_HTIME, 8000);
  CHECK(TIME(runH) == 8000);
  CHECK(api.node(junction2, EN_DEMAND) == near(200));
  int event = 0;
  long delay = 0;
  CHECK(INTEGER(timetonextevent, &event, &delay) == 2);
  CHECK(event == EN_STEP_CONTROLEVENT);
  CHECK(delay == 1000);
}

TOOLKIT_TEST("a warning is returned and reported") {
  Api api(village_model());
  OK(setnodevalue, junction5, EN_ELEVATION, 500);
  CHECK(CODE(solveH) == 6);
  CHECK(contains(api.report(), "WARNING: Negative pressures"));
}

TOOLKIT_TEST("quality follows stored hydraulics, step by step or at once") {
  Api api(village_model());
  OK(solveH);
  OK(openQ);
  OK(initQ, EN_NOSAVE);
  CHECK(TIME(runQ) == 0);
  CHECK(api.node(tower, EN_HEAD) == near(130));
  CHECK(api.node(tower, EN_QUALITY) == near(0.5));
  while (TIME(nextQ) > 0) TIME(runQ);
  CHECK(TIME(gettimeparam, EN_QTIME) == 21600);
  CHECK(api.node(junction5, EN_QUALITY) == as_epanet(final_j5_chlorine));
  CHECK(api.link(main1, EN_LINKQUAL) == as_epanet(0.673078));
  CHECK(NUMBER(getstatistic, EN_MASSBALANCE) == as_epanet(1));

  OK(initQ, EN_NOSAVE);
  int steps = 0;
  for (long remaining = 1; remaining > 0; ++steps) {
    CHECK(TIME(runQ) == 360 * steps);
    remaining = TIME(stepQ);
  }
  CHECK(steps == 60);
  CHECK(api.node(junction5, EN_QUALITY) == as_epanet(0.728034));
  OK(closeQ);

  OK(solveQ);
  CHECK(api.node(junction5, EN_QUALITY) == as_epanet(final_j5_chlorine));
  CHECK(TIME(gettimeparam, EN_PERIODS) == 7);
  CHECK(api.link(main1, EN_LINKQUAL) == near((api.node(junction1, EN_QUALITY) + api.node(junction2, EN_QUALITY)) / 2));
}

TOOLKIT_TEST("quality is stepped alongside the hydraulics") {
  Api api(village_model());
  OK(openH);
  OK(initH, EN_NOSAVE);
  OK(openQ);
  OK(initQ, EN_SAVE);
  for (long step = 1; step > 0;) {
    const long time = TIME(runH);
    CHECK(TIME(runQ) == time);
    step = TIME(nextH);
    CHECK(TIME(nextQ) == step);
  }
  OK(closeQ);
  OK(closeH);
  CHECK(api.node(junction5, EN_QUALITY) == as_epanet(final_j5_chlorine));
  CHECK(TIME(gettimeparam, EN_PERIODS) == 7);
}

TOOLKIT_TEST("saved hydraulics serve another project") {
  Api api(village_model());
  const std::string saved = api.folder.path("saved.hyd");
  CHECK(CODE(savehydfile, saved.c_str()) == 104);
  OK(solveH);
  OK(savehydfile, saved.c_str());
  OK(close);
  OK(open, api.folder.path("model.inp").c_str(), api.report_path.c_str(), "");
  CHECK(CODE(usehydfile, api.folder.path("absent").c_str()) == 305);
  CHECK(CODE(usehydfile, api.folder.path("model.inp").c_str()) == 306);
  OK(usehydfile, saved.c_str());
  CHECK(CODE(solveH) == 107);
  OK(solveQ);
  CHECK(api.node(junction5, EN_QUALITY) == as_epanet(final_j5_chlorine));
}

TEST_CASE("hydraulics too long for memory are stored all the same") {
  HandleClient api;
  OK(init, api.report_path.c_str(), "", EN_GPM, EN_HW);
  constexpr int junctions = 2000;  // 34 kB a step
  constexpr long duration = 1200 * 3600;
  OK(setnodevalue, INTEGER(addnode, "0", EN_RESERVOIR), EN_ELEVATION, 900);
  OK(addpattern, "SWING");
  double factors[] = {1, 2, 3, 4, 5, 6, 7};
  OK(setpattern, 1, factors, 7);
  for (int i = 1; i <= junctions; ++i) {
    const std::string id = std::to_string(i);
    OK(setjuncdata, INTEGER(addnode, id.c_str(), EN_JUNCTION), 0, 0.01, "SWING");
    INTEGER(addlink, id.c_str(), EN_PIPE, std::to_string(i / 2).c_str(), id.c_str());
  }
  OK(settimeparam, EN_DURATION, duration);
  OK(solveH);
  OK(openQ);
  OK(initQ, EN_NOSAVE);
  long time = 0;
  do {
    time = TIME(runQ);
    REQUIRE(api.link(1, EN_FLOW) == near(20 * factors[time / 3600 % 7]));
  } while (TIME(nextQ) > 0);
  CHECK(time == duration);
}

TOOLKIT_TEST("a call out of order gives an error code") {
  Api api(village_model());
  long time = 0;
  CHECK(CODE(initH, EN_NOSAVE) == 103);
  CHECK(CODE(runH, &time) == 103);
  CHECK(CODE(nextH, &time) == 103);
  CHECK(CODE(saveH) == 104);
  CHECK(CODE(openQ) == 104);
  CHECK(CODE(initQ, EN_NOSAVE) == 105);
  CHECK(CODE(stepQ, &time) == 105);
  CHECK(CODE(report) == 106);
  OK(openH);
  CHECK(CODE(runH, &time) == 103);
  CHECK(CODE(usehydfile, "any") == 108);
  CHECK(CODE(setoption, EN_HEADLOSSFORM, EN_DW) == 262);
  OK(openQ);
  CHECK(CODE(runQ, &time) == 105);
  CHECK(CODE(setqualtype, EN_AGE, "", "", "") == 262);
  OK(initQ, EN_NOSAVE);
  OK(closeH);
  CHECK(CODE(runQ, &time) == 307);
  OK(close);
  CHECK(CODE(solveH) == 102);
  CHECK(CODE(closeQ) == 102);
  CHECK(CODE(runH, &time) == 103);
  CHECK(CODE(saveH) == 104);
  CHECK(CODE(nextQ, &time) == 105);
  CHECK(CODE(report) == 106);
}
