// What the reader refuses, and what it says. The codes are those that EPANET 2.3.5 gives for the same lines.

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>

#include "io/diagnostics/diagnostic_log.hpp"
#include "io/inp/text/limits.hpp"
#include "tests/inp/samples.hpp"
#include "tests/support/paths.hpp"

namespace loopflow::testing {
namespace {

struct FaultyLines {
  std::string_view lines;
  int code;
  std::string_view cause;
};

void check_refused(const FaultyLines& fault, const ReadOptions& options) {
  CAPTURE(std::string(fault.lines));
  const std::string text = everything_and(fault.lines);
  const ReadResult result = read_inp_text(text, options);
  CHECK(result.code == 200);
  REQUIRE(result.diagnostics.size() == 1);
  CHECK(result.diagnostics[0].code == fault.code);
  CHECK(result.diagnostics[0].line == std::count(text.begin(), text.end(), '\n'));
  check_holds(result.diagnostics[0].cause, fault.cause);
}

constexpr FaultyLines refused_by_epanet[] = {
    {"[JUNCTIONS]|J20 high", 202, "'high' is not a number"},
    {"[JUNCTIONS]|J20 12,5", 202, "if it is a decimal comma write 12.5"},
    {"[JUNCTIONS]|J20 1,200.5", 202, "no thousands separator"},
    {"[JUNCTIONS]|J20 1 1 Dya", 205, "did you mean 'Day'?"},
    {"[JUNCTIONS]|J2 5", 215, "also defined on line 8"},
    {"[RESERVOIRS]|R2", 201, "too few fields"},
    {"[TANKS]|T3 100 5 0", 201, "too few fields"},
    {"[TANKS]|T3 100 5 0 10 -20", 209, "must not be negative"},
    {"[TANKS]|T3 100 5 0 10 20 0 None", 206, "curve 'None' is not defined"},
    {"[TANKS]|T3 100 5 0 10 20 0 * TRUE", 213, "write NO or YES"},
    {"[PIPES]|P20 J1 j2 100 6 100", 203, "did you mean 'J2'?"},
    {"[PIPES]|P20 J1 J1 100 6 100", 222, "starts and ends at node 'J1'"},
    {"[PIPES]|P2 J1 J2 100 6 100", 215, "link 'P2' is also defined"},
    {"[PIPES]|P20 J1 J2 0 6 100", 202, "the length must be greater than zero"},
    {"[PIPES]|P20 J1 J2 100 6 0", 202, "the roughness must be greater than zero"},
    {"[PIPES]|P20 J1 J2 100 6 100 0 SHUT", 213, "write OPEN, CLOSED or CV"},
    {"[PIPES]|[P20] J1 J2 100 6 100", 299, "a line that starts with [ is a heading"},
    {"[PIPES]|[P20 J1 J2 100 6 100", 299, "a line that starts with [ is a heading"},
    {"[PUMPS]|P20 J1 J2 CURVE Lift", 201, "unknown pump keyword"},
    {"[PUMPS]|P20 J1 J2 HEAD Lft", 206, "did you mean 'Lift'?"},
    {"[VALVES]|V20 J8 J2 6 GATE 5", 213, "write PRV, PSV, PBV, FCV, TCV, GPV or PCV"},
    {"[VALVES]|V20 J8 T1 6 PRV 5", 219, "put a short pipe between them"},
    {"[VALVES]|V20 J2 J4 6 PRV 5", 220, "shares a node with another valve"},
    {"[DEMANDS]|Nowhere 5", 203, "node 'Nowhere' is not defined"},
    {"[EMITTERS]|J2 -1", 209, "must not be negative"},
    {"[LEAKAGE]|P2 1", 201, "too few fields"},
    {"[STATUS]|Nothing CLOSED", 204, "link 'Nothing' is not defined"},
    {"[STATUS]|P4 CLOSED", 207, "check valve"},
    {"[STATUS]|V1 -3", 211, "must not be negative"},
    {"[PATTERNS]|Day 1 x", 202, "'x' is not a number"},
    {"[CURVES]|Lift 2000", 201, "too few fields"},
    {"[CONTROLS]|LINK P4 OPEN AT TIME 1", 207, "check valve"},
    {"[CONTROLS]|LINK P2 OPEN AT TIME noon", 213, "is not a time"},
    {"[CONTROLS]|LINK P2 OPEN AT TIME 1 DISABLED now", 213, "is not a time"},
    {"[CONTROLS]|LINK P2 OPEN IF NODE T1 UNDER 5", 213, "write BELOW or ABOVE"},
    {"[RULES]|RULE 3|THEN PIPE P2 STATUS IS OPEN", 221, "out of place"},
    {"[RULES]|RULE 3|IF TANK T9 LEVEL > 1", 203, "is not defined"},
    {"[RULES]|RULE 3|IF JUNCTION J1 FILLTIME > 1", 201, "cannot test FILLTIME"},
    {"[RULES]|RULE 3|IF SYSTEM TIME > 1|THEN PIPE P4 STATUS IS OPEN", 207, "check valve"},
    {"[ENERGY]|PUMP P2 PRICE 1", 216, "not a pump"},
    {"[ENERGY]|GLOBAL EFFICIENCY 0", 217, "greater than zero"},
    {"[QUALITY]|J1 -1", 209, "must not be negative"},
    {"[SOURCES]|J1 DOSE 1", 213, "unknown source type"},
    {"[MIXING]|T1 STIRRED", 213, "unknown mixing model"},
    {"[REACTIONS]|ORDER WALL 2", 213, "must be 0 or 1"},
    {"[TIMES]|DURATION 2 MONTHS", 213, "is not a time"},
    {"[TIMES]|START CLOCKTIME 13 AM", 213, "is not a time"},
    {"[TIMES]|DUR 24", 213, "did you mean DURATION?"},
    {"[TIMES]|DRUATION 24", 213, "did you mean DURATION?"},
    {"[REPORT]|NODES J1 Nowhere", 203, "is not defined"},
    {"[OPTIONS]|HEADLOSS Colebrook", 213, "write H-W, D-W or C-M"},
    {"[OPTIONS]|UNITS L/h", 213, "unknown flow unit"},
    {"[OPTIONS]|FLOW_UNITS LPS", 202, "write UNITS LPS"},
    {"[OPTIONS]|TRIALS 0", 213, "greater than zero"},
    {"[OPTIONS]|QUALITY TRACE Nowhere", 212, "is not defined"},
    {"[OPTIONS]|REQUIRED PRESSURE 5", 208, "must exceed the minimum"},
};

/// EPANET runs these, on values that the file cannot have meant.
constexpr FaultyLines misread_by_epanet[] = {
    {"[JUNCTIONS]|J20 NaN", 202, "not a finite number"},
    {"[JUNCTIONS]|J20 1 -inf", 202, "not a finite number"},
    {"[JUNCTIONS]|J20 1e999", 202, "out of range"},
    {"[JUNCTIONS]|J20 \u22125", 202, "typographic dash"},
    {"[PIPES]|P20,J1,J2,100,6,100", 201, "blanks, not commas"},
    {"[PATTERNS]|Day 1 nan", 202, "not a finite number"},
    {"[OPTIONS]|ACCURACY nan", 202, "not a finite number"},
    {"[TIMES]|DURATION inf", 213, "is not a time"},
    {"[TIMES]|DURATION -1", 213, "is not a time"},
    {"[TIMES]|DURATION 1e9", 213, "beyond the limit"},
    {"[TIMES]|HYDRAULIC TIMESTEP 0", 213, "time step is zero"},
    {"[TIMES]|PATTERN TIMESTEP 0:00", 213, "time step is zero"},
    {"[TIMES]|REPORT TIMESTEP 0.1 SEC", 213, "at least a second"},
    {"[TIMES]|REPORT TIMESTEP 1 SEC|DURATION 365 DAYS", 213, "reporting periods, and the limit is 10000000"},
    {"[TIMES]|HYDRAULIC TIMESTEP 1 SEC|DURATION 3650 DAYS", 213, "hydraulic steps, and the limit is 100000000"},
};

struct OldForm {
  std::string_view lines;
  int strict_code;
  /// The same in words that EPANET 2.3.5 accepts.
  std::string_view meaning;
};

constexpr OldForm old_forms[] = {
    {"[PUMPS]|P20 J1 J2 100 300", 201, "[PUMPS]|P20 J1 J2 HEAD P20-head|[CURVES]|P20-head 300 100"},
    {"[PUMPS]|P20 J1 J2 140 100 300 60 500 700", 201,
     "[PUMPS]|P20 J1 J2 HEAD P20-head|[CURVES]|P20-head 0 140|P20-head 300 100|P20-head 500 60"},
    {"[DEMANDS]|MULTIPLY 2", 203, "[OPTIONS]|DEMAND MULTIPLIER 2"},
    {"[TIMES]|START CLOCKTIME 20 PM", 213, "[TIMES]|START CLOCKTIME 20:00"},
    {"[TIMES]|START CLOCKTIME 8PM", 213, "[TIMES]|START CLOCKTIME 20:00"},
    {"[TIMES]|DURATION 2:30 HRS", 213, "[TIMES]|DURATION 2.5"},
    {"[CONTROL]|LINK P2 CLOSED AT TIME 1", 299, "[CONTROLS]|LINK P2 CLOSED AT TIME 1"},
    {"[REACTION]|GLOBAL BULK -2", 299, "[REACTIONS]|GLOBAL BULK -2"},
    {"[RULES]|RULE 3 \";\"", 201, "[RULES]|RULE 3"},
    {"[STATUS]|V1 OPEN|V1 ACTIVE", 202, "[STATUS]|V1 50"},
    {"[OPTIONS]|EMITTER BACKFLOW YES", 202, "[OPTIONS]|BACKFLOW ALLOWED YES"},
    {"[OPTIONS]|BACKFLOW PREVENTER YES", 202, ""},
    {"[QUALITY]|Gone 1", 203, ""},
    {"[MIXING]|Gone FIFO", 203, ""},
    {"[TAGS]|NODE Gone old", 203, ""},
};

}  // namespace

TEST_CASE("each error has EPANET's code, its line and its cause") {
  for (const FaultyLines& fault : refused_by_epanet) {
    check_refused(fault, {});
    check_refused(fault, {.strict = true});
  }
}

TEST_CASE("NaN, infinities, zero steps and endless runs are errors") {
  for (const FaultyLines& fault : misread_by_epanet) check_refused(fault, {});
}

TEST_CASE("a zero step is no error where nothing steps by it") {
  CHECK(network_of(everything_and("[TIMES]|DURATION 0|HYDRAULIC TIMESTEP 0")).times.hydraulic_step == 3600);
}

TEST_CASE("old and irregular forms are read with a warning, and --strict refuses them") {
  for (const OldForm& form : old_forms) {
    CAPTURE(std::string(form.lines));
    const ReadResult result = read_inp_text(everything_and(form.lines));
    CHECK(result.ok());
    CHECK(result.diagnostics.size() == 1);
    CHECK(first_difference(result.network, network_of(everything_and(form.meaning), {.strict = true})) == "");
    CHECK(read_inp_text(everything_and(form.lines), {.strict = true}).diagnostics.at(0).code == form.strict_code);
  }
}

TEST_CASE("values that only earlier versions allowed are kept") {
  const std::string text = everything_and(
      "[OPTIONS]|HEADLOSS D-W|[PIPES]|P20 J1 J2 100 6 0|[ENERGY]|GLOBAL PRICE -0.1|[TANKS]|T3 100 1 -2 5 10");
  const Network network = network_of(text);
  CHECK(network.links.back().roughness == 0);
  CHECK(network.energy.price == -0.1);
  CHECK(network.nodes.back().tank->min_head == 98);
  check_holds(messages(read_inp_text(text, {.strict = true}).diagnostics), "error 202: the roughness is zero");
}

TEST_CASE("an unconnected junction without demand is left out, unless --strict") {
  const std::string text = replaced(everything(), "J2   12.5", "Stray 5\nJ2   12.5");
  CHECK(first_difference(network_of(text), network_of(everything())) == "");
  CHECK(validate(network_of(text, {.strict = true})).code == 233);
}

TEST_CASE("all of a file's errors are reported at once, in the order of their lines") {
  const ReadResult result = read_inp_text(lines("[PIPES]|P1 A Z 1 1 1|[JUNCTIONS]|A x|[OPTIONS]|UNITS x"));
  REQUIRE(result.diagnostics.size() == 3);
  CHECK(result.diagnostics[1].code == 202);
  CHECK(result.diagnostics[2].code == 213);
  const std::vector<std::string> report{"Error 203: undefined node Z in [PIPES] section:", "P1 A Z 1 1 1",
                                        "  (line 2: node 'Z' is not defined)"};
  CHECK(report_lines(result.diagnostics[0]) == report);
  CHECK(compiler_message(result.diagnostics[0], "m.inp") ==
        "m.inp:2: error 203: node 'Z' is not defined\n     2 | P1 A Z 1 1 1\n       |      ^\n");
}

TEST_CASE("a fault on every line neither buries the others nor runs on") {
  std::string warned = "[JUNCTIONS]\n";
  std::string faulty = warned;
  for (std::size_t i = 0; i < inp::max_errors + 5; ++i) {
    warned += std::to_string(i) + "\n";
    faulty += std::to_string(i) + " x\n";
  }
  const ReadResult warnings = read_inp_text(warned);
  CHECK(warnings.diagnostics.size() == 10);
  check_holds(warnings.diagnostics.back().cause, "(and 9995 more like this)");
  CHECK(read_inp_text(faulty).diagnostics.back().cause == "reading stopped after 10000 errors");
}

TEST_CASE("a file that is something else is named, with the remedy") {
  using namespace std::string_literals;
  const std::pair<std::string, std::string_view> files[] = {
      {"\x06\x09<EPANET2>\x03\x28\x4E\x02\0"s, "File > Export > Network"},
      {"\x59\x48\xC3\x1E\x2C\x4E\0\0"s, "binary results"},
      {lines("[TITLE]|[OPTIONS]|FLOW_UNITS CFS|[JUNCTIONS]|J1 0 4|[CONDUITS]|C1 J1 O1 400"), "run it with SWMM"},
      {lines("[TITLE]|[SPECIES]|BULK AS3 UG|[PIPES]"), "EPANET-MSX"},
      {"PK\x03\x04\x14\0"s, "extract the .inp file"},
      {"<!DOCTYPE html>\n<html>", "download the raw .inp file"},
      {"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
      {"\x7F\x01\x02\x03\0\x81\x82\x83\x84"s, "binary, not text"},
      {"id,elevation\n1,20\n", "none of a model's sections"},
  };
  for (const auto& [bytes, remedy] : files) {
    const ReadResult result = read_inp_text(bytes);
    CHECK(result.code == 200);
    check_holds(messages(result.diagnostics), remedy);
  }
}

TEST_CASE("an empty file opens, for the toolkit to build on, but cannot run") {
  for (const std::string_view bytes : {"", "\r\n  \r\n", "\xEF\xBB\xBF"}) {
    const ReadResult result = read_inp_text(bytes);
    CHECK(result.ok());
    check_holds(messages(result.diagnostics), "the file is empty");
    CHECK(validate(result.network).code == 223);
  }
}

TEST_CASE("a file that cannot be read is error 302, with the cause") {
  const ScratchFolder folder;
  CHECK(read_inp(folder.path("absent.inp")).code == 302);
  check_holds(messages(read_inp(folder.path()).diagnostics), "Is a directory");
}

TEST_CASE("files beyond the limits are refused") {
  const ScratchFolder folder;
  const std::string sparse = folder.write("huge.inp", everything());
  std::filesystem::resize_file(sparse, inp::max_file_bytes + 1);
  check_holds(messages(read_inp(sparse).diagnostics), "larger than the limit of 4 GiB");

  const ReadResult long_line = read_inp_text("[TITLE]\n" + std::string(inp::max_line_bytes + 1, 'x'));
  check_holds(messages(long_line.diagnostics), "m.inp:2: error 214: the line is longer than the limit of 16 MiB");

  std::string junctions = "J\n";
  while (junctions.size() / 2 <= inp::max_nodes) junctions += junctions;
  junctions.resize(2 * (inp::max_nodes + 1));
  check_holds(messages(read_inp_text("[JUNCTIONS]\n" + junctions).diagnostics), "10000001 nodes, and the limit is");
}

}  // namespace loopflow::testing
