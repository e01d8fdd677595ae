#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

TOOLKIT_TEST("a pattern is built, read and renamed") {
  Api api(village_model());
  OK(addpattern, "WEEK");
  CHECK(CODE(addpattern, "WEEK") == 215);
  const int week = INTEGER(getpatternindex, "WEEK");
  CHECK(week == 3);
  CHECK(NUMBER(getpatternvalue, week, 1) == 1);
  typename Api::Real factors[] = {1, 2, 6};
  OK(setpattern, week, factors, 3);
  OK(setpatternvalue, week, 2, 5);
  CHECK(INTEGER(getpatternlen, week) == 3);
  CHECK(NUMBER(getaveragepatternvalue, week) == 4);
  CHECK(CODE(setpatternvalue, week, 4, 1) == 251);
  CHECK(CODE(setpattern, week, factors, 0) == 202);
  OK(setpatternid, week, "SEASON");
  CHECK(TEXT(getpatternid, week) == "SEASON");
  CHECK(CODE(setpatternid, week, "DAILY") == 215);
}

TOOLKIT_TEST("a pattern file creates a pattern or replaces its factors") {
  Api api(village_model());
  const std::string path = api.folder.write("factors.pat", "Factors\r\n0.5 night\r\n\r\n1.75\r\n");
  OK(loadpatternfile, path.c_str(), "NEW");
  OK(loadpatternfile, path.c_str(), "DAILY");
  CHECK(api.count(EN_PATCOUNT) == 3);
  CHECK(INTEGER(getpatternlen, daily_pattern) == 2);
  CHECK(NUMBER(getpatternvalue, 3, 2) == 1.75);
  CHECK(CODE(loadpatternfile, api.folder.path("absent").c_str(), "NEW") == 302);
}

TOOLKIT_TEST("deleting a pattern or a curve keeps the references to the others") {
  Api api(village_model());
  OK(setlinkvalue, lift_pump, EN_PUMP_EPAT, tariff_pattern);
  OK(setoption, EN_DEMANDPATTERN, tariff_pattern);
  OK(deletepattern, daily_pattern);
  CHECK(api.node(junction2, EN_PATTERN) == 0);
  CHECK(api.link(lift_pump, EN_PUMP_EPAT) == 1);
  CHECK(NUMBER(getoption, EN_DEMANDPATTERN) == 1);
  CHECK(INTEGER(getpatternindex, "TARIFF") == 1);

  OK(setnodevalue, tower, EN_VOLCURVE, cone_curve);
  OK(solveH);
  OK(deletecurve, lift_curve);
  CHECK(api.link(lift_pump, EN_PUMP_HCURVE) == 0);
  CHECK(api.node(tower, EN_VOLCURVE) == 1);
  CHECK(CODE(solveH) == 110);
}

TOOLKIT_TEST("a curve is built, read and renamed") {
  Api api(village_model());
  OK(addcurve, "NEW");
  const int curve = INTEGER(getcurveindex, "NEW");
  CHECK(INTEGER(getcurvetype, curve) == EN_GENERIC_CURVE);
  CHECK(INTEGER(getcurvetype, lift_curve) == EN_PUMP_CURVE);
  OK(setcurvetype, curve, EN_EFFIC_CURVE);
  CHECK(INTEGER(getcurvetype, curve) == EN_EFFIC_CURVE);

  typename Api::Real xs[] = {1, 3, 0};
  typename Api::Real ys[] = {10, 30, 0};
  CHECK(CODE(setcurve, curve, xs, ys, 3) == 230);
  OK(setcurve, curve, xs, ys, 2);
  OK(setcurvevalue, curve, 3, 5, 50);
  CHECK(CODE(setcurvevalue, curve, 2, 5, 20) == 230);
  CHECK(INTEGER(getcurvelen, curve) == 3);
  typename Api::Real x = 0;
  CHECK(NUMBER(getcurvevalue, curve, 2, &x) == 30);
  CHECK(x == 3);

  OK(setcurveid, curve, "RAMP");
  CHECK(TEXT(getcurveid, curve) == "RAMP");
  char id[EN_MAXID + 1];
  int count = 0;
  OK(getcurve, curve, id, &count, xs, ys);
  CHECK(std::string(id) == "RAMP");
  CHECK(count == 3);
  CHECK(xs[2] == 5);
  CHECK(ys[2] == 50);
}
