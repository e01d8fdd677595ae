#include <limits>
#include <numbers>

#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

constexpr double tower_area = std::numbers::pi * 20 * 20;

struct NodeSetting {
  int node;
  int property;
  double before;
  double after;
};

}  // namespace

TOOLKIT_TEST("a node's inputs read as the model gives them, and as they are set") {
  for (const NodeSetting& setting : {NodeSetting{junction2, EN_ELEVATION, 12, 15},
                                     {junction2, EN_BASEDEMAND, 100, -40},
                                     {junction2, EN_PATTERN, daily_pattern, tariff_pattern},
                                     {junction2, EN_EMITTER, 0, 2.5},
                                     {river, EN_INITQUAL, 1, 3},
                                     {river, EN_PATTERN, 0, tariff_pattern},
                                     {tower, EN_TANKLEVEL, 10, 20},
                                     {tower, EN_MINLEVEL, 2, 1},
                                     {tower, EN_MAXLEVEL, 20, 24},
                                     {tower, EN_TANKDIAM, 40, 30},
                                     {tower, EN_MINVOLUME, 2 * tower_area, 900},
                                     {tower, EN_VOLCURVE, 0, cone_curve},
                                     {tower, EN_MIXMODEL, EN_MIX1, EN_LIFO},
                                     {tower, EN_MIXFRACTION, 1, 0.25},
                                     {tower, EN_TANK_KBULK, -0.5, -2},
                                     {tower, EN_CANOVERFLOW, 0, 1}}) {
    CAPTURE(setting.property);
    Api api(village_model());
    CHECK(api.node(setting.node, setting.property) == near(setting.before));
    OK(setnodevalue, setting.node, setting.property, setting.after);
    CHECK(api.node(setting.node, setting.property) == near(setting.after));
  }
}

TOOLKIT_TEST("a value that a node cannot take is refused with its code") {
  Api api(village_model());
  CHECK(CODE(setnodevalue, 8, EN_ELEVATION, 1) == 203);
  CHECK(CODE(setnodevalue, junction1, EN_PRESSURE, 1) == 251);
  CHECK(CODE(setnodevalue, junction1, 33, 1) == 251);
  CHECK(CODE(setnodevalue, junction1, EN_EMITTER, -1) == 209);
  CHECK(CODE(setnodevalue, junction1, EN_PATTERN, 3) == 205);
  CHECK(CODE(setnodevalue, junction1, EN_TANKLEVEL, 1) == 263);
  CHECK(CODE(setnodevalue, river, EN_TANKDIAM, 1) == 263);
  CHECK(CODE(setnodevalue, tower, EN_TANKLEVEL, 21) == 225);
  CHECK(CODE(setnodevalue, tower, EN_MINLEVEL, 11) == 225);
  CHECK(CODE(setnodevalue, tower, EN_MAXLEVEL, 9) == 225);
  CHECK(CODE(setnodevalue, tower, EN_VOLCURVE, efficiency_curve) == 225);
  CHECK(CODE(setnodevalue, junction1, EN_ELEVATION, std::numeric_limits<double>::quiet_NaN()) == 209);
  CHECK(api.node(junction1, EN_ELEVATION) == 10);
  CHECK(api.node(tower, EN_TANKLEVEL) == 10);
}

TOOLKIT_TEST("a tank's volumes follow its shape") {
  Api api(village_model());
  CHECK(api.node(tower, EN_INITVOLUME) == near(10 * tower_area));
  OK(setnodevalue, tower, EN_MIXFRACTION, 0.25);
  CHECK(api.node(tower, EN_MIXZONEVOL) == near(5 * tower_area));
  OK(setnodevalue, tower, EN_ELEVATION, 100);
  CHECK(api.node(tower, EN_MAXLEVEL) == near(20));

  OK(settankdata, tower, 90, 5, 1, 25, 0, 0, "CONE");
  CHECK(api.node(tower, EN_ELEVATION) == 90);
  CHECK(api.node(tower, EN_MINVOLUME) == near(500));
  CHECK(api.node(tower, EN_INITVOLUME) == near(2500));
  CHECK(api.node(tower, EN_MAXVOLUME) == near(30000));
  OK(setnodevalue, tower, EN_MINVOLUME, 1000);
  CHECK(api.node(tower, EN_MINLEVEL) == near(2));

  CHECK(CODE(settankdata, tower, 90, 5, 1, 26, 0, 0, "CONE") == 225);
  CHECK(CODE(settankdata, tower, 90, 5, 6, 20, 10, 0, "") == 225);
  CHECK(CODE(settankdata, tower, 90, 5, 1, 20, 10, 0, "NONE") == 206);
  CHECK(CODE(settankdata, river, 90, 5, 1, 20, 10, 0, "") == 263);
  OK(settankdata, tower, 90, 5, 1, 20, 0, 0, "");
  CHECK(INTEGER(getnodetype, tower) == EN_RESERVOIR);
  CHECK(api.node(tower, EN_ELEVATION) == 95);
}

TOOLKIT_TEST("setting a source's property creates the source") {
  Api api(village_model());
  typename Api::Real strength = 1;
  CHECK(CODE(getnodevalue, junction1, EN_SOURCEQUAL, &strength) == 240);
  CHECK(strength == 0);
  OK(setnodevalue, junction1, EN_SOURCETYPE, EN_MASS);
  OK(setnodevalue, junction1, EN_SOURCEQUAL, 50);
  OK(setnodevalue, junction1, EN_SOURCEPAT, tariff_pattern);
  CHECK(api.node(junction1, EN_SOURCETYPE) == EN_MASS);
  CHECK(api.node(junction1, EN_SOURCEQUAL) == 50);
  CHECK(api.node(junction1, EN_SOURCEPAT) == tariff_pattern);
  OK(setnodevalue, junction1, EN_SOURCEPAT, 0);
  OK(settimeparam, EN_DURATION, 3600);
  OK(solveH);
  OK(solveQ);
  CHECK(api.node(junction1, EN_SOURCEMASS) == near(60 * 50 * 60));
}

TOOLKIT_TEST("nodes have IDs, types and coordinates") {
  Api api(village_model());
  CHECK(INTEGER(getnodeindex, "TOWER") == tower);
  CHECK(INTEGER(getnodetype, river) == EN_RESERVOIR);
  OK(setnodeid, junction3, "SCHOOL");
  CHECK(TEXT(getnodeid, junction3) == "SCHOOL");
  CHECK(INTEGER(getnodeindex, "SCHOOL") == junction3);
  int index = 1;
  CHECK(CODE(getnodeindex, "J3", &index) == 203);
  CHECK(index == 0);
  CHECK(CODE(setnodeid, junction3, "J1") == 215);
  CHECK(CODE(setnodeid, junction3, "two words") == 252);

  double x = 0;
  double y = 0;
  CHECK(CODE(getcoord, junction2, &x, &y) == 254);
  OK(setcoord, junction2, 512345.678901, -7.0);
  OK(getcoord, junction2, &x, &y);
  CHECK(x == 512345.678901);
  CHECK(y == -7);
}

TOOLKIT_TEST("a junction's demand is the sum of its categories") {
  Api api(village_model());
  OK(setjuncdata, junction3, 9, 40, "TARIFF");
  CHECK(api.node(junction3, EN_ELEVATION) == 9);
  CHECK(INTEGER(getdemandpattern, junction3, 1) == tariff_pattern);
  CHECK(CODE(setjuncdata, tower, 9, 40, "") == 203);

  OK(adddemand, junction3, 7, "DAILY", "school");
  OK(adddemand, junction3, 3, "", "");
  CHECK(INTEGER(getnumdemands, junction3) == 3);
  CHECK(INTEGER(getdemandindex, junction3, "school") == 2);
  OK(setdemandname, junction3, 3, "farm");
  OK(setbasedemand, junction3, 3, 11);
  OK(setdemandpattern, junction3, 3, daily_pattern);
  OK(deletedemand, junction3, 2);
  CHECK(TEXT(getdemandname, junction3, 2) == "farm");
  CHECK(NUMBER(getbasedemand, junction3, 2) == near(11));
  CHECK(CODE(deletedemand, junction3, 3) == 253);
  CHECK(CODE(adddemand, junction3, 1, "NONE", "") == 205);

  OK(settimeparam, EN_PATTERNSTART, 3600);
  REQUIRE(api.solve_first_step() == 0);
  CHECK(api.node(junction3, EN_DEMAND) == near(2 * 40 + 1.5 * 11));
}

TOOLKIT_TEST("under pressure-driven demand a node's outflow is made of its parts") {
  Api api(village_model());
  CHECK(CODE(setdemandmodel, EN_PDA, 20, 20, 0.5) == 208);
  OK(setdemandmodel, EN_PDA, 5, 105, 0.5);
  int model = 0;
  typename Api::Real minimum = 0;
  typename Api::Real required = 0;
  CHECK(NUMBER(getdemandmodel, &model, &minimum, &required) == 0.5);
  CHECK(model == EN_PDA);
  CHECK(minimum == near(5));
  CHECK(required == near(105));
  OK(setnodevalue, junction4, EN_EMITTER, 2);
  OK(setlinkvalue, main5, EN_LEAK_AREA, 10);
  OK(setoption, EN_ACCURACY, 1e-6);
  REQUIRE(api.solve_first_step() == 0);

  // The PRV holds J4 at 30 psi, a quarter of the way up the range.
  CHECK(api.node(junction4, EN_FULLDEMAND) == near(30));
  CHECK(api.node(junction4, EN_DEMANDFLOW) == as_epanet(15));
  CHECK(api.node(junction4, EN_DEMANDDEFICIT) == as_epanet(15));
  CHECK(api.node(junction4, EN_EMITTERFLOW) == as_epanet(2 * std::sqrt(30)));
  const double leak = api.node(junction4, EN_LEAKAGEFLOW);
  CHECK(leak > 1);
  CHECK(api.node(junction4, EN_DEMAND) == as_epanet(15 + 2 * std::sqrt(30) + leak));
  CHECK(api.link(main5, EN_LINK_LEAKAGE) == as_epanet(leak + api.node(junction5, EN_LEAKAGEFLOW)));
  CHECK(NUMBER(getstatistic, EN_DEFICIENTNODES) == 4);
  CHECK(NUMBER(getstatistic, EN_DEMANDREDUCTION) == as_epanet(36.0214));
  TIME(nextH);
  CHECK(NUMBER(getstatistic, EN_LEAKAGELOSS) == as_epanet(1.629974));
}

TOOLKIT_TEST("without quality, a node keeps the quality that the run started with") {
  Api api("[JUNCTIONS]\nJ 0 1\n[RESERVOIRS]\nR 50\n[PIPES]\nP R J 9 9 99\n[QUALITY]\nJ 2\n[TIMES]\nDuration 2\n");
  OK(solveH);
  OK(openQ);
  OK(initQ, EN_NOSAVE);
  TIME(runQ);
  OK(setnodevalue, 1, EN_INITQUAL, 5.0F);
  OK(setnodevalue, 2, EN_INITQUAL, 5.0F);
  CHECK(api.node(1, EN_QUALITY) == 2);
  CHECK(api.node(2, EN_QUALITY) == 0);
  OK(initQ, EN_NOSAVE);
  CHECK(api.node(1, EN_QUALITY) == 5);
}

TOOLKIT_TEST("a new reservoir has no bulk coefficient") {
  Api api("[JUNCTIONS]\nJ 0 1\n[RESERVOIRS]\nR 50\nS 50\n[PIPES]\nP R J 9 9 99\n[REACTIONS]\nGlobal Bulk -0.5\n");
  INTEGER(addnode, "New", EN_RESERVOIR);
  INTEGER(addnode, "K", EN_JUNCTION);
  const auto coefficient = [&](const char* id) { return api.node(INTEGER(getnodeindex, id), EN_TANK_KBULK); };
  CHECK(coefficient("S") == near(-0.5));
  CHECK(coefficient("New") == 0);
  OK(deletenode, INTEGER(getnodeindex, "S"), EN_UNCONDITIONAL);
  CHECK(coefficient("R") == near(-0.5));
  CHECK(coefficient("New") == 0);
}
