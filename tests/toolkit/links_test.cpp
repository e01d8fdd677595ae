#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

struct LinkSetting {
  int link;
  int property;
  double before;
  double after;
};

}  // namespace

TOOLKIT_TEST("a link's inputs read as the model gives them, and as they are set") {
  for (const LinkSetting& setting : {LinkSetting{main2, EN_DIAMETER, 8, 10},
                                     {main2, EN_LENGTH, 800, 900},
                                     {main2, EN_ROUGHNESS, 110, 90},
                                     {main2, EN_INITSETTING, 110, 90},
                                     {main2, EN_MINORLOSS, 0.5, 3},
                                     {main2, EN_INITSTATUS, EN_OPEN, EN_CLOSED},
                                     {main2, EN_KBULK, -0.5, -1},
                                     {main2, EN_KWALL, 0, -0.25},
                                     {main2, EN_LEAK_AREA, 0, 1.5},
                                     {main2, EN_LEAK_EXPAN, 0, 0.1},
                                     {lift_pump, EN_INITSETTING, 1, 1.2},
                                     {lift_pump, EN_LINKPATTERN, 0, daily_pattern},
                                     {lift_pump, EN_PUMP_POWER, 0, 15},
                                     {lift_pump, EN_PUMP_HCURVE, lift_curve, 0},
                                     {lift_pump, EN_PUMP_ECURVE, 0, efficiency_curve},
                                     {lift_pump, EN_PUMP_ECOST, 0, 0.2},
                                     {lift_pump, EN_PUMP_EPAT, 0, tariff_pattern},
                                     {zone_valve, EN_INITSETTING, 30, 25},
                                     {zone_valve, EN_INITSTATUS, 2, EN_OPEN},
                                     {zone_valve, EN_VALVE_TYPE, EN_PRV, EN_FCV}}) {
    CAPTURE(setting.property);
    Api api(village_model());
    CHECK(api.link(setting.link, setting.property) == near(setting.before));
    OK(setlinkvalue, setting.link, setting.property, setting.after);
    CHECK(api.link(setting.link, setting.property) == near(setting.after));
  }
}

TOOLKIT_TEST("a value that a link cannot take is refused with its code") {
  Api api(village_model());
  CHECK(CODE(setlinkvalue, 0, EN_DIAMETER, 1) == 204);
  CHECK(CODE(setlinkvalue, main1, EN_FLOW, 1) == 251);
  CHECK(CODE(setlinkvalue, main1, EN_DIAMETER, 0) == 211);
  CHECK(CODE(setlinkvalue, main1, EN_INITSTATUS, 2) == 211);
  CHECK(CODE(setlinkvalue, main5, EN_INITSTATUS, EN_CLOSED) == 207);
  CHECK(CODE(setlinkvalue, lift_pump, EN_SETTING, -1) == 211);
  CHECK(CODE(setlinkvalue, lift_pump, EN_PUMP_HCURVE, 4) == 206);
  CHECK(CODE(setlinkvalue, main1, EN_VALVE_TYPE, EN_PRV) == 264);
  CHECK(CODE(setpipedata, main1, 100, 6, 0, 0) == 211);
  CHECK(api.link(main1, EN_LENGTH) == 1000);
  OK(setlinkvalue, main1, EN_SETTING, 0);
  CHECK(api.link(main1, EN_ROUGHNESS) == 120);
}

TOOLKIT_TEST("a pipe loses head by the dimensions that it is given") {
  Api api(village_model());
  OK(setpipedata, main5, 2000, 2, 90, 0);
  REQUIRE(api.solve_first_step() == 0);
  const double cubic_feet = 20 / 448.831;
  const double diameter = 2.0 / 12;
  CHECK(api.link(main5, EN_FLOW) == as_epanet(20));
  CHECK(api.link(main5, EN_VELOCITY) == as_epanet(cubic_feet / (0.7853982 * diameter * diameter)));
  CHECK(api.link(main5, EN_HEADLOSS) ==
        as_epanet(4.727 * 2000 * std::pow(cubic_feet / 90, 1.852) / std::pow(diameter, 4.871)));
}

TOOLKIT_TEST("a pump's type follows its curve or power") {
  Api api(village_model());
  CHECK(INTEGER(getheadcurveindex, lift_pump) == lift_curve);
  CHECK(INTEGER(getpumptype, lift_pump) == EN_POWER_FUNC);
  int type = 0;
  CHECK(CODE(getpumptype, main1, &type) == 216);

  OK(setheadcurveindex, lift_pump, cone_curve);
  CHECK(INTEGER(getpumptype, lift_pump) == EN_NOCURVE);
  CHECK(CODE(openH) == 110);
  CHECK(contains(api.report(), "Error 227: invalid head curve for pump LIFT"));

  OK(setlinkvalue, lift_pump, EN_PUMP_POWER, 15);
  CHECK(INTEGER(getpumptype, lift_pump) == EN_CONST_HP);
  OK(setoption, EN_ACCURACY, 1e-6);
  REQUIRE(api.solve_first_step() == 0);
  CHECK(api.link(lift_pump, EN_PUMP_STATE) == EN_PUMP_OPEN);
  CHECK(api.link(lift_pump, EN_PUMP_EFFIC) == near(0.75));
  CHECK(api.link(lift_pump, EN_ENERGY) == as_epanet(15 * 0.7457 / 0.75));
  CHECK(api.link(lift_pump, EN_HEADLOSS) == as_epanet(20 - api.node(junction1, EN_HEAD)));
}

TOOLKIT_TEST("a valve keeps the number of its setting when its type changes") {
  Api api(village_model());
  OK(deleterule, 1);
  OK(setlinkvalue, zone_valve, EN_VALVE_TYPE, EN_PCV);
  CHECK(api.link(zone_valve, EN_INITSETTING) == near(30));
  OK(setlinkvalue, zone_valve, EN_PCV_CURVE, cone_curve);
  CHECK(api.link(zone_valve, EN_PCV_CURVE) == cone_curve);

  OK(setlinkvalue, zone_valve, EN_VALVE_TYPE, EN_GPV);
  CHECK(CODE(setlinkvalue, zone_valve, EN_INITSETTING, 1) == 207);
  typename Api::Real flows[] = {0, 100};
  typename Api::Real losses[] = {0, 8};
  OK(setcurve, cone_curve, flows, losses, 2);
  OK(setlinkvalue, zone_valve, EN_GPV_CURVE, cone_curve);
  CHECK(api.link(zone_valve, EN_GPV_CURVE) == cone_curve);
  REQUIRE(api.solve_first_step() == 0);
  CHECK(api.link(zone_valve, EN_HEADLOSS) == as_epanet(4));
}

TOOLKIT_TEST("links have IDs, types and vertices") {
  Api api(village_model());
  CHECK(INTEGER(getlinktype, main5) == EN_CVPIPE);
  OK(setlinkid, main1, "MAIN");
  CHECK(TEXT(getlinkid, main1) == "MAIN");
  CHECK(INTEGER(getlinkindex, "MAIN") == main1);
  CHECK(CODE(setlinkid, main1, "P2") == 215);

  CHECK(INTEGER(getvertexcount, main1) == 1);
  double xs[] = {1, 2, 3};
  double ys[] = {4, 5, 6};
  OK(setvertices, main1, xs, ys, 3);
  OK(setvertex, main1, 2, 7.5, 8.5);
  CHECK(INTEGER(getvertexcount, main1) == 3);
  double x = 0;
  CHECK(VALUE(double, getvertex, main1, 2, &x) == 8.5);
  CHECK(x == 7.5);
  CHECK(VALUE(double, getvertex, main1, 3, &x) == 6);
  CHECK(CODE(setvertex, main1, 4, 0.0, 0.0) == 255);
}
