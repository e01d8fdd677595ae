#include <vector>

#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

using Fields = std::vector<double>;

template <class Api>
Fields control_fields(Api& api, int index) {
  int type = 0;
  int link = 0;
  int node = 0;
  typename Api::Real setting = 0;
  const auto level =
      api.template get<typename Api::Real>(EN_getcontrol, ENgetcontrol, index, &type, &link, &setting, &node);
  // Rounding to floats hides that of the unit conversions.
  return {1.0 * type, 1.0 * link, static_cast<float>(setting), 1.0 * node, static_cast<float>(level)};
}

template <class Api>
Fields premise_fields(Api& api, int rule, int premise) {
  int codes[6] = {};
  const double value = api.template get<typename Api::Real>(EN_getpremise, ENgetpremise, rule, premise, codes,
                                                            codes + 1, codes + 2, codes + 3, codes + 4, codes + 5);
  Fields fields(codes, codes + 6);
  fields.push_back(value);
  return fields;
}

}  // namespace

TOOLKIT_TEST("controls are read, added, changed and deleted") {
  Api api(village_model());
  CHECK(control_fields(api, 1) == Fields{EN_HILEVEL, lift_pump, 0, tower, 16});
  CHECK(control_fields(api, 2) == Fields{EN_TIMER, zone_valve, 35, 0, 9000});
  CHECK(INTEGER(addcontrol, EN_LOWLEVEL, main3, EN_SET_CLOSED, junction2, 20) == 3);
  OK(setcontrol, 2, EN_TIMEOFDAY, zone_valve, EN_SET_OPEN, 0, 7200);
  OK(deletecontrol, 1);
  CHECK(control_fields(api, 1) == Fields{EN_TIMEOFDAY, zone_valve, EN_SET_OPEN, 0, 7200});
  CHECK(control_fields(api, 2) == Fields{EN_LOWLEVEL, main3, EN_SET_CLOSED, junction2, 20});
  CHECK(api.node(junction2, EN_NODE_INCONTROL) == 1);
  CHECK(api.link(main1, EN_LINK_INCONTROL) == 0);
  CHECK(CODE(setcontrol, 1, EN_TIMER, main5, 0, 0, 0) == 207);
  CHECK(CODE(setcontrol, 1, EN_LOWLEVEL, main1, 0, 0, 0) == 203);
  CHECK(CODE(deletecontrol, 3) == 241);
}

TOOLKIT_TEST("a control acts only while it is enabled and has a link") {
  Api api(village_model());
  OK(solveH);
  const int control = INTEGER(addcontrol, EN_TIMER, main3, 0, 0, 3600);
  OK(solveH);
  CHECK(api.link(main3, EN_STATUS) == EN_CLOSED);
  OK(setcontrolenabled, control, EN_FALSE);
  CHECK(INTEGER(getcontrolenabled, control) == EN_FALSE);
  OK(solveH);
  CHECK(api.link(main3, EN_STATUS) == EN_OPEN);

  OK(setcontrol, control, EN_TIMER, 0, 0, 0, 0);
  OK(setcontrolenabled, control, EN_TRUE);
  OK(solveH);
  CHECK(api.link(main3, EN_STATUS) == EN_OPEN);
  OK(saveinpfile, api.folder.path("saved.inp").c_str());
  OK(close);
  OK(open, api.folder.path("saved.inp").c_str(), api.report_path.c_str(), "");
  CHECK(api.count(EN_CONTROLCOUNT) == 2);
}

TOOLKIT_TEST("a rule's clauses are read and changed") {
  Api api(village_model());
  int premises = 0;
  int then_actions = 0;
  int else_actions = 0;
  OK(setrulepriority, 1, 5);
  CHECK(NUMBER(getrule, 1, &premises, &then_actions, &else_actions) == 5);
  CHECK(std::vector{premises, then_actions, else_actions} == std::vector{2, 1, 1});
  CHECK(TEXT(getruleID, 1) == "NIGHT");

  CHECK(premise_fields(api, 1, 1) == Fields{2, EN_R_NODE, tower, EN_R_LEVEL, EN_R_LT, 0, 4});
  OK(setpremiseindex, 1, 2, main3);
  OK(setpremisestatus, 1, 2, EN_R_IS_OPEN);
  CHECK(premise_fields(api, 1, 2) == Fields{3, EN_R_LINK, main3, EN_R_STATUS, EN_R_EQ, EN_R_IS_OPEN, EN_MISSING});
  OK(setpremise, 1, 1, 2, EN_R_NODE, junction2, EN_R_PRESSURE, EN_R_ABOVE, 0, 40);
  OK(setpremisevalue, 1, 1, 45);
  CHECK(premise_fields(api, 1, 1) == Fields{2, EN_R_NODE, junction2, EN_R_PRESSURE, EN_R_GT, 0, 45});
  CHECK(CODE(setpremiseindex, 1, 1, 99) == 203);
  CHECK(CODE(setpremise, 1, 1, 2, EN_R_NODE, junction2, EN_R_FILLTIME, EN_R_LT, 0, 40) == 251);
  CHECK(CODE(setpremisevalue, 1, 3, 0) == 258);
  CHECK(CODE(setpremisevalue, 2, 1, 0) == 257);

  int link = 0;
  int status = 0;
  CHECK(NUMBER(getelseaction, 1, 1, &link, &status) == 32);
  CHECK(std::vector{link, status} == std::vector<int>{zone_valve, -1});
  OK(setelseaction, 1, 1, lift_pump, -1, 1.25);
  CHECK(NUMBER(getelseaction, 1, 1, &link, &status) == 1.25);
  OK(setthenaction, 1, 1, main2, EN_R_IS_CLOSED, EN_MISSING);
  CHECK(NUMBER(getthenaction, 1, 1, &link, &status) == EN_MISSING);
  CHECK(std::vector{link, status} == std::vector<int>{main2, EN_R_IS_CLOSED});
  OK(solveH);
  CHECK(api.link(main2, EN_STATUS) == EN_CLOSED);
}

TOOLKIT_TEST("a rule is added from text, and acts while it is enabled") {
  Api api(village_model());
  std::string text = "RULE SHUT\nIF SYSTEM TIME >= 2\nTHEN PIPE P3 STATUS IS CLOSED";
  OK(addrule, text.data());
  OK(deleterule, 1);
  CHECK(TEXT(getruleID, 1) == "SHUT");
  OK(solveH);
  CHECK(api.link(main3, EN_STATUS) == EN_CLOSED);
  OK(setruleenabled, 1, EN_FALSE);
  CHECK(INTEGER(getruleenabled, 1) == EN_FALSE);
  OK(solveH);
  CHECK(api.link(main3, EN_STATUS) == EN_OPEN);

  text = "RULE BAD\nIF NODE NONE HEAD > 2\nTHEN PIPE P3 STATUS IS CLOSED";
  CHECK(CODE(addrule, text.data()) == 203);
  text = "RULE BAD\nWHEN it rains";
  CHECK(CODE(addrule, text.data()) == 250);
  CHECK(api.count(EN_RULECOUNT) == 1);
}

TOOLKIT_TEST("controls and rules follow their nodes and links through edits") {
  Api api(village_model());
  CHECK(INTEGER(addnode, "J6", EN_JUNCTION) == river);
  CHECK(control_fields(api, 1)[3] == tower + 1);
  CHECK(premise_fields(api, 1, 1)[2] == tower + 1);

  CHECK(CODE(deletenode, tower + 1, EN_CONDITIONAL) == 261);
  CHECK(CODE(deletelink, main2, EN_CONDITIONAL) == 261);
  OK(deletelink, main1, EN_CONDITIONAL);
  OK(deletenode, junction5, EN_UNCONDITIONAL);
  CHECK(control_fields(api, 1) == Fields{EN_HILEVEL, lift_pump - 2, 0, tower, 16});
  CHECK(premise_fields(api, 1, 1)[2] == tower);
  CHECK(premise_fields(api, 1, 2)[2] == main2 - 1);

  OK(deletenode, tower, EN_UNCONDITIONAL);
  CHECK(api.count(EN_RULECOUNT) == 0);
  CHECK(api.count(EN_CONTROLCOUNT) == 1);
  CHECK(control_fields(api, 1)[1] == INTEGER(getlinkindex, "ZONE"));
}
