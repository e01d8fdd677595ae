#include "analysis/check/check.hpp"

#include <doctest/doctest.h>

#include "tests/inp/samples.hpp"

namespace loopflow::testing {
namespace {

std::string small_town_and(std::string_view more) {
  return lines(
             "[JUNCTIONS]|A 10 5|B 12 5|[RESERVOIRS]|R 60|[PIPES]|P1 R A 500 200 120|P2 A B 500 150 120|"
             "[OPTIONS]|UNITS LPS") +
         lines(more);
}

struct ModellingFault {
  std::string_view lines;
  Severity severity;
  std::string_view cause;
};

constexpr Severity stops = Severity::error;
constexpr Severity warns = Severity::warning;

constexpr ModellingFault modelling_faults[] = {
    {"[JUNCTIONS]|C 0 2", stops, "no link starts or ends at junction 'C'"},
    {"[JUNCTIONS]|C 0 2|D 0 1|[PIPES]|P3 C D 9 99 99", stops, "'C', 'D' form an island with a demand of 3 LPS"},
    {"[JUNCTIONS]|C 0|D 0|[PIPES]|P3 C D 9 99 99", warns, "island with no source"},
    {"[JUNCTIONS]|C 0|[RESERVOIRS]|S 9|[PIPES]|P3 C S 9 99 99", warns, "island, with its own source"},
    {"[STATUS]|P2 CLOSED", warns, "the zone of 'B' has a demand of 5 LPS and no source: it is cut off by 'P2'"},
    {"[JUNCTIONS]|C 0 2|[PIPES]|P3 C B 9 99 99 CV", warns, "cut off by 'P3'"},
    {"[JUNCTIONS]|C 0|[VALVES]|V C B 99 PRV 20", warns, "the wrong way round"},
    {"[JUNCTIONS]|C 0 2|[VALVES]|V B C 99 PSV 20", warns, "PSV 'V' is the only feed"},
    {"[JUNCTIONS]|C 0 2|[VALVES]|V B C 99 FCV 1", warns, "set to 1 LPS but is the only feed of a base demand of 2 LPS"},
    {"[JUNCTIONS]|C 0 2|[VALVES]|V B C 99 PRV 70", warns, "can never regulate"},
    {"[VALVES]|V A B 99 PRV 20", warns, "bypassed by pipe 'P2'"},
    {"[PUMPS]|U R A HEAD H|[CURVES]|H 0 20|H 5 30|H 9 40", stops, "pump 'U' cannot follow curve 'H'"},
    {"[PUMPS]|U R A", stops, "pump 'U' needs HEAD and a curve"},
    {"[TANKS]|T 150 1 0 5 9|[PUMPS]|U B T HEAD H|[CURVES]|H 5 30", warns, "shutoff head of 40.0 m"},
    {"[PUMPS]|U R A HEAD H|[CURVES]|H 5 30|E 5 0.8|[ENERGY]|PUMP U EFFIC E", warns, "it is in percent"},
    {"[TANKS]|T 50 9 0 5 9|[PIPES]|P3 B T 9 99 99", stops, "tank 'T' starts above its maximum level"},
    {"[OPTIONS]|UNITS GPM", warns, "diameters are in inches, not millimetres"},
    {"[PIPES]|P3 A B 9 0.3 99", warns, "the diameter of 'P3' is tiny"},
    {"[OPTIONS]|HEADLOSS D-W", warns, "unlike a Darcy-Weisbach height"},
    {"[PIPES]|P3 A B 9 99 0.1", warns, "unlike a Hazen-Williams C"},
    {"[OPTIONS]|UNITS CMS", warns, "check the demands"},
    {"[JUNCTIONS]|C 90 2|[PIPES]|P3 B C 9 99 99", warns, "'C' lies above every source"},
    {"[OPTIONS]|SPECIFIC GRAVITY 998", warns, "is 1 for water"},
    {"[TIMES]|DURATION 86400", warns, "a time without units is in hours"},
};

}  // namespace

TEST_CASE("sound models have no faults") {
  for (const std::string& text :
       {everything(), small_town_and(""), small_town_and("[STATUS]|P2 CLOSED|[CONTROLS]|LINK P2 OPEN AT TIME 1"),
        small_town_and("[JUNCTIONS]|C 0 2|[VALVES]|V B C 99 PRV 20")}) {
    CHECK(messages(check_inp_text(text).diagnostics) == "");
  }
}

TEST_CASE("each modelling fault is found, and nothing else") {
  for (const ModellingFault& fault : modelling_faults) {
    const CheckResult result = check_inp_text(small_town_and(fault.lines));
    INFO(std::string(fault.lines), "\n", messages(result.diagnostics));
    CHECK(result.diagnostics.size() == 1);
    CHECK(result.count(fault.severity) == 1);
    check_holds(messages(result.diagnostics), fault.cause);
  }
}

TEST_CASE("a unit is doubted only if the file does not state it, and never for a placeholder pipe") {
  check_holds(messages(check_inp_text(replaced(small_town_and(""), "UNITS LPS", "")).diagnostics), "is UNITS missing");
  CHECK(messages(check_inp_text(small_town_and("[OPTIONS]|UNITS CFS|[DEMANDS]|B 900")).diagnostics) == "");
  const CheckResult result = check_inp_text(replaced(small_town_and(""), "500 200", "500 0.00001"));
  REQUIRE(result.diagnostics.size() == 1);
  check_holds(result.diagnostics[0].cause, "is tiny");
}

TEST_CASE("a fault is shown with the line of its element") {
  check_holds(messages(check_inp_text(small_town_and("[STATUS]|P2 CLOSED")).diagnostics), "8 | P2 A B 500 150 120\n");
}

TEST_CASE("input errors come first, and the faults that may follow from them are only warnings") {
  const CheckResult result = check_inp_text(small_town_and("[JUNCTIONS]|Mill 0 2|[PIPES]|P3 B Mil 9 99 99"));
  REQUIRE(result.diagnostics.size() == 2);
  CHECK(result.diagnostics[0].cause == "node 'Mil' is not defined; did you mean 'Mill'?");
  CHECK(result.diagnostics[1].severity == Severity::warning);
  check_holds(result.diagnostics[1].cause, "perhaps because of an error above");
}

TEST_CASE("a model without a source, and a file that is absent, are errors") {
  CHECK(check_inp_text(lines("[JUNCTIONS]|A 0|B 0|[PIPES]|P A B 9 9 99")).diagnostics.at(0).code == 224);
  CHECK(check_inp("absent.inp").diagnostics.at(0).code == 302);
}

}  // namespace loopflow::testing
