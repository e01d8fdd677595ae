#include <algorithm>
#include <random>
#include <vector>

#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

/// What a network should hold, kept in the plainest way.
struct Mirror {
  struct Pipe {
    std::string id;
    std::string from;
    std::string to;
  };

  std::vector<std::string> nodes;
  int junctions = 0;
  std::vector<Pipe> pipes;
};

void add_mirrored_node(HandleClient& api, Mirror& mirror, const std::string& id, int type) {
  const int position = type == EN_JUNCTION ? mirror.junctions++ : static_cast<int>(mirror.nodes.size());
  mirror.nodes.insert(mirror.nodes.begin() + position, id);
  REQUIRE(INTEGER(addnode, id.c_str(), type) == position + 1);
  OK(setcomment, EN_NODE, position + 1, id.c_str());
}

void delete_mirrored_node(HandleClient& api, Mirror& mirror, int position) {
  const std::string id = mirror.nodes[position];
  std::erase_if(mirror.pipes, [&](const Mirror::Pipe& pipe) { return pipe.from == id || pipe.to == id; });
  std::erase(mirror.nodes, id);
  if (position < mirror.junctions) --mirror.junctions;
  OK(deletenode, position + 1, EN_UNCONDITIONAL);
}

bool matches(HandleClient& api, const Mirror& mirror) {
  bool same = api.count(EN_NODECOUNT) == std::ssize(mirror.nodes) &&
              api.count(EN_LINKCOUNT) == std::ssize(mirror.pipes) &&
              api.count(EN_TANKCOUNT) == std::ssize(mirror.nodes) - mirror.junctions;
  for (int index = 1; same && index <= std::ssize(mirror.nodes); ++index) {
    const std::string& id = mirror.nodes[index - 1];
    same = TEXT(getcomment, EN_NODE, index) == id && INTEGER(getnodeindex, id.c_str()) == index;
  }
  for (int index = 1; same && index <= std::ssize(mirror.pipes); ++index) {
    const Mirror::Pipe& pipe = mirror.pipes[index - 1];
    int from = 0;
    const int to = INTEGER(getlinknodes, index, &from);
    same = INTEGER(getlinkindex, pipe.id.c_str()) == index && mirror.nodes[from - 1] == pipe.from &&
           mirror.nodes[to - 1] == pipe.to;
  }
  return same;
}

}  // namespace

TOOLKIT_TEST("a network built from nothing is solved") {
  Api api;
  OK(init, api.report_path.c_str(), "", EN_LPS, EN_HW);
  CHECK(CODE(solveH) == 223);
  OK(setnodevalue, INTEGER(addnode, "SOURCE", EN_RESERVOIR), EN_ELEVATION, 50);
  OK(setjuncdata, INTEGER(addnode, "A", EN_JUNCTION), 10, 0, "");
  OK(setjuncdata, INTEGER(addnode, "B", EN_JUNCTION), 5, 8, "");
  OK(setpipedata, INTEGER(addlink, "FEED", EN_PIPE, "SOURCE", "A"), 100, 200, 120, 0);
  CHECK(CODE(solveH) == 233);
  OK(setlinkvalue, INTEGER(addlink, "VALVE", EN_PRV, "A", "B"), EN_INITSETTING, 20);
  OK(setlinkvalue, 2, EN_DIAMETER, 100);
  OK(solveH);
  CHECK(api.node(2, EN_HEAD) == as_epanet(25));
  CHECK(api.node(3, EN_DEMAND) == as_epanet(-8));
}

TOOLKIT_TEST("an edit that would spoil the network is refused") {
  Api api(village_model());
  int index = 0;
  CHECK(CODE(addnode, "J1", EN_JUNCTION, &index) == 215);
  CHECK(CODE(addnode, "", EN_JUNCTION, &index) == 252);
  CHECK(CODE(addnode, "X", 3, &index) == 251);
  CHECK(CODE(addlink, "X", EN_PIPE, "J1", "NONE", &index) == 203);
  CHECK(CODE(addlink, "X", EN_PIPE, "J1", "J1", &index) == 222);
  CHECK(CODE(addlink, "X", EN_PRV, "TOWER", "J1", &index) == 219);
  CHECK(CODE(addlink, "X", EN_PRV, "J1", "J4", &index) == 220);
  CHECK(CODE(setlinknodes, zone_valve, junction3, tower) == 219);
  CHECK(CODE(setlinknodes, main1, 0, junction1) == 203);
  CHECK(CODE(deletenode, junction5, EN_CONDITIONAL) == 259);
  OK(setqualtype, EN_TRACE, "", "", "RIVER");
  CHECK(CODE(deletenode, river, EN_UNCONDITIONAL) == 260);

  // The valve's old place is free once it has moved, and its new one is taken.
  OK(setlinknodes, zone_valve, junction3, junction5);
  CHECK(INTEGER(getlinknodes, zone_valve, &index) == junction5);
  CHECK(INTEGER(addlink, "X", EN_PRV, "J1", "J4") == 8);
  CHECK(CODE(addlink, "Y", EN_PRV, "J1", "J5", &index) == 220);

  OK(openH);
  CHECK(CODE(addnode, "Z", EN_JUNCTION, &index) == 262);
  CHECK(CODE(deletelink, main1, EN_UNCONDITIONAL) == 262);
}

TOOLKIT_TEST("a link of a new type moves to the end, unless it stays a pipe") {
  Api api(village_model());
  int index = main5;
  OK(setlinktype, &index, EN_PIPE, EN_CONDITIONAL);
  CHECK(index == main5);
  CHECK(api.link(index, EN_LENGTH) == 400);
  index = main2;
  CHECK(CODE(setlinktype, &index, EN_PUMP, EN_CONDITIONAL) == 261);
  OK(setlinktype, &index, EN_PUMP, EN_UNCONDITIONAL);
  CHECK(index == 7);
  CHECK(TEXT(getlinkid, index) == "P2");
  CHECK(INTEGER(getlinktype, index) == EN_PUMP);
  CHECK(api.count(EN_RULECOUNT) == 0);
}

TOOLKIT_TEST("results stay with their elements through edits") {
  Api api(village_model());
  CHECK(INTEGER(getresultindex, EN_NODE, junction1) == 0);
  OK(solveH);
  const double level = api.node(tower, EN_HEAD);
  const double flow = api.link(main4, EN_FLOW);
  const int added = INTEGER(addnode, "J6", EN_JUNCTION);
  CHECK(api.node(tower + 1, EN_HEAD) == level);
  CHECK(INTEGER(getresultindex, EN_NODE, added) == 0);
  OK(deletenode, junction1, EN_UNCONDITIONAL);
  CHECK(INTEGER(getresultindex, EN_NODE, 1) == junction2);
  CHECK(INTEGER(getresultindex, EN_LINK, 2) == main4);
  CHECK(api.node(tower, EN_HEAD) == level);
  CHECK(api.link(2, EN_FLOW) == flow);
  CHECK(CODE(solveQ) == 104);
}

TOOLKIT_TEST("new elements have no results, and old ones keep theirs") {
  Api api(village_model());
  OK(solveH);
  const double head = api.node(tower, EN_HEAD);
  const int lake = INTEGER(addnode, "LAKE", EN_RESERVOIR);
  OK(setnodevalue, lake, EN_ELEVATION, 70);
  CHECK(api.node(INTEGER(addnode, "J6", EN_JUNCTION), EN_HEAD) == 0);
  CHECK(api.link(INTEGER(addlink, "P6", EN_PIPE, "LAKE", "J6"), EN_FLOW) == 0);
  CHECK(api.node(lake + 1, EN_HEAD) == 70);
  CHECK(api.node(tower + 1, EN_HEAD) == head);
  OK(solveH);
  CHECK(api.node(river, EN_HEAD) == near(70));
}

TEST_CASE("indices stay right through any order of additions and deletions") {
  HandleClient api;
  OK(init, api.report_path.c_str(), "", EN_GPM, EN_HW);
  Mirror mirror;
  std::mt19937 random(5);
  const auto below = [&](std::size_t limit) { return static_cast<int>(random() % limit); };
  for (int step = 0; step < 400; ++step) {
    const std::string id = "E" + std::to_string(step);
    const int choice = mirror.nodes.size() < 2 ? 0 : below(20);
    if (choice < 8) {
      add_mirrored_node(api, mirror, id, below(2) == 0 ? EN_JUNCTION : EN_RESERVOIR + below(2));
    } else if (choice < 16) {
      const int from = below(mirror.nodes.size() - 1);
      const Mirror::Pipe pipe{id, mirror.nodes[from], mirror.nodes[from + 1 + below(mirror.nodes.size() - from - 1)]};
      mirror.pipes.push_back(pipe);
      REQUIRE(INTEGER(addlink, id.c_str(), EN_PIPE, pipe.from.c_str(), pipe.to.c_str()) == std::ssize(mirror.pipes));
    } else if (choice < 19) {
      delete_mirrored_node(api, mirror, below(mirror.nodes.size()));
    } else {
      OK(saveinpfile, api.folder.path("saved.inp").c_str());
    }
    REQUIRE(matches(api, mirror));
  }
}

TEST_CASE("a hundred thousand junctions, reservoirs and links can be added in turn") {
  constexpr int supplies = 20000;
  HandleClient api;
  OK(init, api.report_path.c_str(), "", EN_GPM, EN_HW);
  for (int i = 1; i <= supplies; ++i) {
    const std::string source = "R" + std::to_string(i);
    const std::string inlet = "I" + std::to_string(i);
    const std::string outlet = "O" + std::to_string(i);
    OK(setnodevalue, INTEGER(addnode, source.c_str(), EN_RESERVOIR), EN_ELEVATION, 200);
    INTEGER(addnode, inlet.c_str(), EN_JUNCTION);
    OK(setjuncdata, INTEGER(addnode, outlet.c_str(), EN_JUNCTION), 0, i % 100, "");
    INTEGER(addlink, source.c_str(), EN_PIPE, source.c_str(), inlet.c_str());
    INTEGER(addlink, inlet.c_str(), EN_TCV, inlet.c_str(), outlet.c_str());
  }
  OK(solveH);
  CHECK(api.node(INTEGER(getnodeindex, "R12345"), EN_DEMAND) == as_epanet(-45));
}

TEST_CASE("a network without links is solved and logged") {
  HandleClient api;
  OK(init, api.report_path.c_str(), "", EN_GPM, EN_HW);
  INTEGER(addnode, "A", EN_RESERVOIR);
  OK(setnodevalue, INTEGER(addnode, "B", EN_RESERVOIR), EN_ELEVATION, 5);
  OK(setstatusreport, EN_FULL_REPORT);
  OK(solveH);
  CHECK(api.node(2, EN_HEAD) == 5);
}
