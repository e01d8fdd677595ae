#include "io/results/report_reader.hpp"

#include <doctest/doctest.h>

#include "io/results/report_table.hpp"
#include "tests/compare/village.hpp"

namespace loopflow::testing {
namespace {

std::string village_report(const std::string& model = village()) {
  const RunFolder folder;
  folder.run("a", model);
  return folder.read("a.rpt");
}

std::string report_refusal(const std::string& text) {
  return refusal_of([&] { read_report_results(text, "a.rpt"); });
}

void check_village_tables(const std::string& text) {
  const auto results = read_report_results(text, "a.rpt");
  const ResultContents& contents = results->contents();
  const Network& network = contents.network;
  REQUIRE(contents.times.size() == 13);
  REQUIRE(network.node_count() == 8);
  REQUIRE(network.link_count() == 8);
  CHECK(contents.units.flow == FlowUnit::lps);
  Period period(8, 8);
  results->read(6, period);
  CHECK(period[Field::demand][network.find_node("Green")] == 6);
  CHECK(period[Field::head][network.find_node("Spring")] == 12);
  CHECK(period[Field::pressure][network.find_node("Weir")] == 20);
  CHECK(period[Field::flow][network.find_link("Reducer")] == 1.5);
  CHECK_FALSE(is_listed(period[Field::friction][0]));
}

TEST_CASE("A report's tables are read") {
  SUBCASE("unpaged") { check_village_tables(village_report()); }
  SUBCASE("with pages that end anywhere") {
    for (const int lines : {12, 13, 17, 25, 55}) {
      CAPTURE(lines);
      check_village_tables(village_report(edited(village(), "Page 0", "Page " + std::to_string(lines))));
    }
  }
  SUBCASE("with Windows line ends") {
    std::string text;
    for (const char character : village_report()) text += character == '\n' ? "\r\n" : std::string(1, character);
    check_village_tables(text);
  }
}

TEST_CASE("Each column keeps its own precision") {
  const std::string text = village_report(edited(village(), "Page 0", "Head Precision 4\nFlow Precision 0"));
  const auto results = read_report_results(text, "a.rpt");
  const auto decimals = [&](Field field) { return results->contents().decimals[static_cast<int>(field)]; };
  CHECK(decimals(Field::head) == 4);
  CHECK(decimals(Field::pressure) == 2);
  CHECK(decimals(Field::flow) == 0);
}

TEST_CASE("Cells that overflow their columns are read if some row shows their precision") {
  const RunFolder folder;
  const auto is_same_with = [&folder](const std::string& precisions) {
    folder.run("a", edited(village(), "Page 0", precisions));
    return compare_runs(folder.match("a.out", "a.rpt")->input()).same();
  };
  CHECK(is_same_with("Demand Precision 0\nHead Precision 8"));
  CHECK(is_same_with("Head Precision 8\nPressure Precision 7\nFlow Precision 9"));
  CHECK(contains(refusal_of([&] { is_same_with("Head Precision 8\nPressure Precision 9"); }), "run into each other"));
}

TEST_CASE("Values that run into each other or into the ID are parted") {
  const std::vector<Field> columns{Field::demand, Field::head, Field::pressure};
  FieldDecimals known;
  known.fill(2);
  const auto check_row = [&](std::string_view line, std::string_view id, std::array<float, 3> values) {
    CAPTURE(line);
    const TableRow row = table_row(line, columns, known).value_or(TableRow{});
    CHECK(row.id == id);
    for (std::size_t i = 0; i < values.size(); ++i) CHECK(row.values[i] == values[i]);
  };
  check_row("  J1                   1.00-123456.78-234567.89", "J1", {1, -123456.78F, -234567.89F});
  check_row("  J1                   1.00-31234567.00-31234747.00", "J1", {1, -31234567.0F, -31234747.0F});
  check_row("  An-ID-of-more-than-15     -2.50     10.00      3.00  Tank", "An-ID-of-more-than-15", {-2.5, 10, 3});
  check_row("  J1                      1 70.000000123.450000", "J1", {1, 70, 123.45F});
  check_row("  Two words            1.00  1.25e+07      3.00", "Two words", {1, 1.25e7F, 3});
  CHECK_FALSE(table_row("  J1                   1.00      2.00", columns, known));
}

TEST_CASE("The status log gives trials, events and warnings") {
  const RunLog log = read_report_log(
      "     0:00:00: Balancing the network:\n"
      "              Trial  1: relative flow change = 0.500000\n"
      "              Trial  2: relative flow change = 0.000100\n"
      "     0:00:00: Balanced after 2 trials\n"
      "     1:30:05: Pump Big one changed by Tank 2 control\n"
      "     1:30:05: Unbalanced after 41 trials (flow change = 0.2)\n"
      "     1:30:05: Pump Big one changed from open to closed\n"
      "  WARNING: System unbalanced at 1:30:05 hrs.\n");
  CHECK(log.step_count == 2);
  CHECK(log.trial_count == 43);
  CHECK(log.warning_count == 1);
  CHECK(log.steps.at(0).changes == std::vector{0.5F, 0.0001F});
  REQUIRE(log.events.size() == 2);
  CHECK(log.events[0].time == 5405);
  CHECK(log.events[0].link == "Big one");
  CHECK(log.events[0].is_action);
  CHECK_FALSE(log.events[1].is_action);
}

TEST_CASE("A report that cannot be used is refused with the cause") {
  const std::string text = village_report();
  CHECK(contains(report_refusal(text.substr(0, text.rfind("Riser") + 20)), "is truncated: it ends within a table"));
  CHECK(contains(report_refusal(text.substr(0, text.rfind("  Link Results"))), "its last period lacks a table"));
  CHECK(contains(report_refusal(text.substr(0, text.rfind("Balanced after"))), "is truncated"));
  CHECK(contains(report_refusal(text + '\n' + text), "holds more than one run"));
  std::string damaged = text;
  CHECK(contains(report_refusal(damaged.replace(text.rfind("Riser") + 20, 4, "oops")), "is not a row of its table"));
  CHECK(contains(report_refusal(village_report(edited(village(), "Nodes All\nLinks All\n", ""))), "put NODES ALL"));
  CHECK(contains(report_refusal("  Page 1\n  Error 200: one or more errors in input file\n"), "a run that failed"));
  CHECK(contains(report_refusal(village()), "is neither a binary output file nor a report"));
}

}  // namespace
}  // namespace loopflow::testing
