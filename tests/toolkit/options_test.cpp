#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

struct OptionChange {
  int code;
  double before;
  double after;
};

}  // namespace

TOOLKIT_TEST("options have their defaults, and read as they are set") {
  Api api(village_model());
  for (const OptionChange& option : {OptionChange{EN_TRIALS, 200, 40},
                                     {EN_ACCURACY, 0.001, 0.01},
                                     {EN_TOLERANCE, 0.01, 0.5},
                                     {EN_EMITEXPON, 0.5, 0.7},
                                     {EN_DEMANDMULT, 1, 2},
                                     {EN_HEADERROR, 0, 0.1},
                                     {EN_FLOWCHANGE, 0, 3},
                                     {EN_HEADLOSSFORM, EN_HW, EN_CM},
                                     {EN_GLOBALEFFIC, 75, 60},
                                     {EN_GLOBALPRICE, 0, 0.3},
                                     {EN_GLOBALPATTERN, 0, 2},
                                     {EN_DEMANDCHARGE, 0, 9},
                                     {EN_SP_GRAVITY, 1, 1.1},
                                     {EN_SP_VISCOS, 1, 1.3},
                                     {EN_UNBALANCED, -1, 10},
                                     {EN_CHECKFREQ, 2, 5},
                                     {EN_MAXCHECK, 10, 20},
                                     {EN_DAMPLIMIT, 0, 0.05},
                                     {EN_SP_DIFFUS, 1, 2},
                                     {EN_BULKORDER, 1, 2},
                                     {EN_WALLORDER, 1, 0},
                                     {EN_TANKORDER, 1, 1.5},
                                     {EN_CONCENLIMIT, 0, 4},
                                     {EN_DEMANDPATTERN, 0, 1},
                                     {EN_EMITBACKFLOW, 1, 0},
                                     {EN_PRESS_UNITS, EN_PSI, EN_BAR},
                                     {EN_STATUS_REPORT, EN_NO_REPORT, EN_FULL_REPORT}}) {
    CAPTURE(option.code);
    CHECK(NUMBER(getoption, option.code) == near(option.before));
    OK(setoption, option.code, option.after);
    CHECK(NUMBER(getoption, option.code) == near(option.after));
  }
  CHECK(CODE(setoption, EN_TRIALS, 0) == 213);
  CHECK(CODE(setoption, EN_DEMANDMULT, -1) == 213);
  CHECK(CODE(setoption, EN_WALLORDER, 2) == 213);
  CHECK(CODE(setoption, EN_DEMANDPATTERN, 3) == 205);
  CHECK(CODE(setoption, 27, 1) == 251);
}

TOOLKIT_TEST("an emitter keeps its coefficient when the exponent changes") {
  Api api(village_model());
  OK(setnodevalue, junction4, EN_EMITTER, 2);
  OK(setoption, EN_EMITEXPON, 1);
  CHECK(api.node(junction4, EN_EMITTER) == near(2));
  REQUIRE(api.solve_first_step() == 0);
  CHECK(api.node(junction4, EN_EMITTERFLOW) == as_epanet(60));
}

TOOLKIT_TEST("other units describe the same network") {
  Api api(village_model());
  OK(setnodevalue, tower, EN_VOLCURVE, cone_curve);
  OK(solveH);
  const double head = api.node(tower, EN_HEAD);
  const double pressure = api.node(junction4, EN_PRESSURE);
  OK(setflowunits, EN_LPS);
  OK(setoption, EN_PRESS_UNITS, EN_KPA);
  CHECK(INTEGER(getflowunits) == EN_LPS);
  CHECK(api.link(main1, EN_DIAMETER) == near(304.8));
  typename Api::Real flow = 0;
  CHECK(NUMBER(getcurvevalue, lift_curve, 1, &flow) == near(130 * 0.3048));
  CHECK(flow == near(400 * 28.317 / 448.831));
  OK(solveH);
  CHECK(api.node(tower, EN_HEAD) == near(head * 0.3048));
  CHECK(api.node(junction4, EN_PRESSURE) == near(pressure * 6.895));
  CHECK(CODE(setflowunits, 11) == 251);
}

TOOLKIT_TEST("time parameters read as they are set, and no step exceeds those that it divides") {
  Api api(village_model());
  for (const OptionChange& time : {OptionChange{EN_DURATION, 21600, 7200},
                                   {EN_HYDSTEP, 3600, 1800},
                                   {EN_QUALSTEP, 360, 60},
                                   {EN_PATTERNSTEP, 3600, 7200},
                                   {EN_PATTERNSTART, 0, 600},
                                   {EN_REPORTSTEP, 3600, 900},
                                   {EN_REPORTSTART, 0, 1800},
                                   {EN_RULESTEP, 360, 30},
                                   {EN_STATISTIC, EN_SERIES, EN_RANGE},
                                   {EN_STARTTIME, 0, 43200}}) {
    CAPTURE(time.code);
    CHECK(TIME(gettimeparam, time.code) == time.before);
    OK(settimeparam, time.code, static_cast<long>(time.after));
    CHECK(TIME(gettimeparam, time.code) == time.after);
  }
  CHECK(TIME(gettimeparam, EN_HYDSTEP) == 900);
  OK(settimeparam, EN_QUALSTEP, 5000);
  CHECK(TIME(gettimeparam, EN_QUALSTEP) == 900);
  CHECK(CODE(settimeparam, EN_HYDSTEP, 0) == 213);
  CHECK(CODE(settimeparam, EN_PERIODS, 1) == 251);
}

TOOLKIT_TEST("the kind of water quality can be changed") {
  Api api(village_model());
  int type = 0;
  char name[EN_MAXID + 1];
  char unit[EN_MAXID + 1];
  CHECK(INTEGER(getqualinfo, &type, name, unit) == 0);
  CHECK(type == EN_CHEM);
  CHECK(std::string(name) + " in " + unit == "Chlorine in mg/L");

  CHECK(CODE(setqualtype, EN_TRACE, "", "", "NONE") == 212);
  OK(setqualtype, EN_TRACE, "", "", "RIVER");
  INTEGER(addnode, "J6", EN_JUNCTION);
  CHECK(INTEGER(getqualtype, &type) == river + 1);
  CHECK(type == EN_TRACE);
  OK(deletenode, river, EN_CONDITIONAL);
  OK(settimeparam, EN_DURATION, 3600);
  OK(solveH);
  OK(solveQ);
  CHECK(api.node(junction1, EN_QUALITY) == near(100));

  OK(setqualtype, EN_CHEM, "Fluoride", "ug/L", "");
  CHECK(api.node(tower, EN_INITQUAL) == near(0.5));
  CHECK(INTEGER(getqualinfo, &type, name, unit) == 0);
  CHECK(std::string(name) + " in " + unit == "Fluoride in ug/L");
}
