#include <doctest/doctest.h>

#include <functional>

#include "engine/model/error.hpp"
#include "engine/model/units.hpp"
#include "io/inp/reader.hpp"
#include "io/lists/element_lists.hpp"
#include "io/lists/scenario_list.hpp"
#include "io/lists/watch_words.hpp"
#include "tests/support/model_run.hpp"
#include "tests/support/random_network.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

struct ListedTown {
  ListedTown() {
    const ScratchFolder folder;
    const std::string more =
        "[JUNCTIONS]\nCaf\xE9 9 1\n007 9 1\n-3 9 1\n[PIPES]\nA Caf\xE9 Quay 9 99 99\nB 007 Quay 9 99 99\nC -3 Quay 9 "
        "99 99\n"
        "[TAGS]\nLINK P6 Old\nLINK P11 old\nLINK HighLift old\n";
    town = read_inp(folder.write("town.inp", town_with(more))).network;
  }

  /// As "ID=needed ID=needed", in L/s.
  std::string hydrants(const std::string& bytes, const std::string& needed = "") const {
    std::string found;
    for (const Hydrant& hydrant : read_hydrant_list(town, {"a.csv", bytes}, needed).items) {
      found += (found.empty() ? "" : " ") + town.nodes[hydrant.junction].id;
      if (hydrant.needed) found += '=' + std::to_string(*hydrant.needed * Units(town).flow).substr(0, 4);
    }
    return found;
  }

  NamedScenarios scenarios(const std::string& rows) const {
    return read_scenario_list(town, {"a.csv", "scenario,property,element,value\n" + rows});
  }

  Network town;
};

std::string refusal(const std::function<void()>& read) {
  try {
    read();
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

std::string as_utf16(const std::string& ascii) {
  std::string wide = "\xFF\xFE";
  for (const char letter : ascii) wide += {letter, '\0'};
  return wide;
}

}  // namespace

TEST_CASE_FIXTURE(ListedTown, "a list is read however a spreadsheet saved it") {
  for (const std::string& bytes : {
           std::string("id,needed\nFarm,12.5\nQuay,\n"),
           std::string("\xEF\xBB\xBFID;Needed\r\nFarm;12,5\r\nQuay;\r\n;\r\n"),
           std::string("Hydrants, as of May\n\nNo\tNode ID\tNeeded (L/s)\tNote\n1\tFarm\t12,5\tby the barn, "
                       "left\n2\tQuay\t\t\n"),
           std::string("sep=|\nneeded|junction\n12.5|Farm\n|Quay"),
           std::string("\"id\",\"note\",\"needed\"\r\"Farm\",\"two\nlines; and \"\"quotes\"\"\",\"12,5\"\r Quay ,,\r"),
           std::string("id   needed\nFarm   12.5\nQuay\n"),
           std::string("id,needed [m3/h]\nFarm,45.01\nQuay\n"),
           as_utf16("id\tneeded\r\nFarm\t12.5\r\nQuay\t\r\n"),
       }) {
    CAPTURE(bytes);
    CHECK(hydrants(bytes, "needed") == "Farm=12.5 Quay");
  }
  CHECK(hydrants("Farm\nQuay\n") == "Farm Quay");
  CHECK(hydrants("Farm;;\nQuay;;\n") == "Farm Quay");
  CHECK(hydrants("Café\n'-3\n") == "Caf\xE9 -3");
}

TEST_CASE_FIXTURE(ListedTown, "a title is passed over with a note, and a mistyped first row is not") {
  const ReadList<Hydrant> titled = read_hydrant_list(town, {"a.csv", "Hydrants in 2026\nFarm\nQuay\n"}, "");
  CHECK(titled.items.size() == 2);
  CHECK(titled.notes == std::vector<std::string>{"a.csv:1: note: \"Hydrants in 2026\" is taken as a title"});
  CHECK(refusal([&] { hydrants("Fram\nQuay\n"); }) == "a.csv:1: the model has no node Fram; did you mean Farm?");
  CHECK(refusal([&] { hydrants("H-1204\nQuay\n"); }) == "a.csv:1: the model has no node H-1204");
}

TEST_CASE_FIXTURE(ListedTown, "a bad list of elements is refused with its line and cause") {
  const auto of_needed = [&](const std::string& bytes) { return refusal([&] { hydrants(bytes, "needed"); }); };
  CHECK(of_needed("id,needed\n\"Farm\n\",1\nhospital,1\n") != "accepted");
  CHECK(of_needed("id,needed,note\nFarm,1,\"a\nb\"\nhospital,1\n") ==
        "a.csv:4: the model has no node hospital; did you mean Hospital?");
  CHECK(of_needed("id,needed\n7,1\n") == "a.csv:2: the model has no node 7; did you mean 007?");
  CHECK(of_needed("id,needed\nHillTank,1\n") == "a.csv:2: HillTank is not a junction");
  CHECK(contains(of_needed("id,needed\nFarm,1,500\n"), "a.csv:2: the row has more cells than the heading"));
  CHECK(contains(of_needed("id\tneeded\nFarm\t1,500\n"), "a.csv:2: the comma in 1,500 may mark decimals or thousands"));
  CHECK(of_needed("id,needed\nFarm,12 L/s\n") == "a.csv:2: \"12 L/s\" is not a number");
  CHECK(of_needed("id,needed\nFarm,-1\n") == "a.csv:2: a needed flow cannot be negative");
  CHECK(contains(of_needed("id,needed (psi)\nFarm,1\n"), "a.csv:1: psi is not a unit of flow"));
  CHECK(of_needed("id,flow\nFarm,1\n") == "a.csv:1: the list needs a heading with the columns junction, needed");
  CHECK(contains(of_needed("id,needed\n\"Farm,1\nQuay,1\n"), "a.csv:2: a cell's quotation marks"));
  CHECK(of_needed("id,needed\n") == "a.csv: the list has no rows");
  CHECK(contains(of_needed(std::string("PK\3\4\24\0\6\0\10\0\0\0!\0xl/", 17)), "save the sheet as CSV"));
}

TEST_CASE_FIXTURE(ListedTown, "valves are read from WNTR's layer, and must lie at an end of their links") {
  const ValveList valves = read_valve_list(town, {"a.csv", ",link,node\n0,P3,Market\n1,P4,Station\n"});
  CHECK(valves.names == std::vector<std::string>{"P3@Market", "P4@Station"});
  CHECK(valves.items[1].node == town.find_node("Station"));
  CHECK(read_valve_list(town, {"a.csv", "Valve;Node;Pipe\nV7;Market;P3\n"}).names[0] == "V7");
  CHECK(refusal([&] {
          read_valve_list(town, {"a.csv", "P3,Market\nP3,Quay\n"});
        }) == "a.csv:2: link P3 runs from Station to Market, and does not end at Quay");
}

TEST_CASE_FIXTURE(ListedTown, "a scenario's rows are gathered wherever they stand") {
  const NamedScenarios read = scenarios(
      "base\naged,roughness,tag:OLD,*0.8\n,Demand Multiplier,,1.2\nshut,status,P3,Closed\naged,pattern,*,Shops\n");
  CHECK(read.names == std::vector<std::string>{"base", "aged", "shut"});
  CHECK(read.list.first == std::vector<std::size_t>{0, 0, 3, 4});
  const std::vector<Change>& changes = read.list.changes;
  CHECK(changes[0].scales);
  CHECK(read.list.targets(changes[0]).size() == 2);
  CHECK(changes[1].value == 1.2);
  CHECK(std::ssize(read.list.targets(changes[2])) == town.junction_count);
  CHECK(changes[2].value == 1 + town.find_pattern("Shops"));
  CHECK(changes[3].target == town.find_link("P3"));
}

TEST_CASE_FIXTURE(ListedTown, "a bad scenario or watch is refused with its cause") {
  const auto of_row = [&](const std::string& row) {
    return refusal([&] { scenarios("fine,diameter,P1,300\nbad," + row); });
  };
  CHECK(of_row("diamter,P1,1") == "a.csv:3: \"diamter\" is not a property; did you mean diameter?");
  CHECK(of_row("diameter,P111,1") == "a.csv:3: the model has no link P111; did you mean P11?");
  CHECK(of_row("diameter,,1") == "a.csv:3: the ID of a link is missing");
  CHECK(of_row("diameter,HighLift,1") == "a.csv:3: pump HighLift has no diameter");
  CHECK(of_row("diameter,P1,0") == "a.csv:3: the diameter of pipe P1 cannot be 0");
  CHECK(of_row("diameter,P1,") == "a.csv:3: a number is missing");
  CHECK(of_row("diameter,tag:odl,1") == "a.csv:3: no element with a diameter has the tag odl; did you mean Old?");
  CHECK(of_row("level,HillTank,7") == "a.csv:3: the level of tank HillTank cannot be 7: it has levels from 0.5 to 5");
  CHECK(of_row("status,P1,active") == "a.csv:3: the status of pipe P1 cannot be active");
  CHECK(of_row("pattern,Farm,Shop") == "a.csv:3: the model has no pattern Shop; did you mean Shops?");
  CHECK(contains(of_row("demand_multiplier,Farm,2"), "the demand multiplier is the whole model's"));

  CHECK(read_watch(town, "head-loss:P3@6:30").time == 6 * 3600 + 1800);
  CHECK(refusal([&] { read_watch(town, "level:Farm"); }) == "--watch level:Farm: Farm has no level");
  CHECK(contains(refusal([&] { read_watch(town, "Farm"); }), "write QUANTITY:ID"));
  CHECK(contains(refusal([&] { read_watch(town, "pressure:Farm@least"); }), "after @ comes"));
}

TEST_CASE_FIXTURE(ListedTown, "a list with random damage is read or refused, and nothing else") {
  const std::string sound =
      "Title\nscenario;property;element;value\n\"a;\"\"b\";diameter;P1;*1,5\n;level;HillTank;2\nc;status;*;open\n";
  constexpr std::string_view odd = "\",;\t\n\r *=(])-9";
  Dice dice(1);
  int accepted = 0;
  constexpr int count = 3000;
  for (int round = 0; round < count; ++round) {
    std::string bytes = sound;
    for (Index left = 1 + dice.below(3); left > 0; --left)
      bytes.replace(dice.below(std::ssize(bytes)), dice.below(4), 1, odd[dice.below(odd.size())]);
    const std::string verdict = refusal([&] { read_scenario_list(town, {"a.csv", bytes}); });
    CHECK((verdict == "accepted" || verdict.starts_with("a.csv")));
    accepted += verdict == "accepted" ? 1 : 0;
  }
  CHECK(accepted > 0);
  CHECK(accepted < count / 2);
}
