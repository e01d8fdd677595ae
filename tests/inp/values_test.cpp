// The values that each section gives, in feet, cubic feet and seconds.

#include <doctest/doctest.h>

#include <cstdlib>
#include <numbers>

#include "tests/inp/samples.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {
namespace {

constexpr double gpm_per_cfs = 448.831;
constexpr double sample_psi_per_foot = 0.4333 * 1.01;

doctest::Approx nearly(double value) { return doctest::Approx(value).epsilon(1e-12).scale(0); }

const Node& node_named(const Network& network, std::string_view id) { return network.nodes.at(network.find_node(id)); }
const Link& link_named(const Network& network, std::string_view id) { return network.links.at(network.find_link(id)); }

std::string random_decimal(Dice& dice) {
  std::string text;
  for (Index count = 1 + dice.below(19); count > 0; --count) text += static_cast<char>('0' + dice.below(10));
  if (dice.chance(0.8)) text.insert(dice.below(static_cast<Index>(text.size()) + 1), ".");
  if (dice.chance(0.1)) text += "E-" + std::to_string(dice.below(30));
  return (dice.chance(0.3) ? "-" : dice.chance(0.1) ? "+" : "") + text;
}

}  // namespace

TEST_CASE("nodes") {
  const Network network = network_of(everything());
  CHECK(network.junction_count == 11);
  CHECK(network.title[1] == "Second line of the title");
  const Node& junction = node_named(network, "J2");
  CHECK(junction.elevation == 12.5);
  CHECK(junction.demands.at(0).base == nearly(40 / gpm_per_cfs));
  CHECK(junction.position->y == 50.5);
  CHECK(junction.notes->tag == "school");
  CHECK(junction.reported);
  CHECK(junction.source->type == SourceType::setpoint);

  const std::vector<Demand>& listed = node_named(network, "J3").demands;
  REQUIRE(listed.size() == 2);
  CHECK(listed[0].base == nearly(35 / gpm_per_cfs));
  CHECK(listed[1].category.value() == "works");
  CHECK(listed[1].pattern == network.find_pattern("Night"));
  CHECK(node_named(network, "11").initial_quality == nearly(0.4 * 28.317));
  CHECK(node_named(network, "J9").initial_quality == 0);
  CHECK(node_named(network, "R1").head_pattern == network.find_pattern("Tide"));

  const Tank& cylinder = *node_named(network, "T1").tank;
  CHECK(cylinder.initial_head == 182);
  CHECK(cylinder.min_volume == doctest::Approx(2 * 400 * std::numbers::pi));
  CHECK(cylinder.mixing_fraction == 0.4);
  CHECK(cylinder.bulk_coefficient == nearly(-0.2 / 86400));
  const Tank& bowl = *node_named(network, "T2").tank;
  CHECK(bowl.min_volume == 500);
  CHECK(bowl.can_overflow);
  CHECK(bowl.bulk_coefficient == nearly(-0.5 / 86400));
}

TEST_CASE("links") {
  const Network network = network_of(everything());
  const Link& pipe = link_named(network, "P2");
  CHECK(pipe.length == 1200);
  CHECK(pipe.diameter == 1);
  CHECK(pipe.minor_loss == 0.5);
  CHECK(pipe.leak_area == 1.5);
  CHECK(pipe.vertices.size() == 2);
  CHECK(link_named(network, "P4").type == LinkType::check_valve_pipe);
  CHECK(link_named(network, "P6").initial_status == LinkStatus::closed);
  CHECK(link_named(network, "11").wall_coefficient == nearly(-0.8 / 86400));
  CHECK(link_named(network, "PU1").initial_setting == 1.05);
  CHECK(link_named(network, "PU1").pump->efficiency_curve == network.find_curve("Yield"));
  CHECK(link_named(network, "PU2").initial_status == LinkStatus::closed);
  CHECK(link_named(network, "V1").initial_setting == nearly(50 / sample_psi_per_foot));
  CHECK(link_named(network, "V2").initial_setting == nearly(15 / gpm_per_cfs));
  CHECK(link_named(network, "V3").initial_setting == 25);
  CHECK(link_named(network, "V5").curve == network.find_curve("Travel"));
}

TEST_CASE("patterns, controls and rules") {
  const Network network = network_of(everything());
  CHECK(network.patterns[0].factors == std::vector{0.6, 1.2, 1.5, 0.9});
  CHECK(network.patterns[0].comment == "weekday");
  REQUIRE(network.controls.size() == 5);
  CHECK(network.controls[0].head == nearly(182.2));
  CHECK(network.controls[1].head == nearly(15 + 78 / sample_psi_per_foot));
  CHECK(network.controls[2].time == 5400);
  CHECK(network.controls[3].trigger == Trigger::clock_time);
  CHECK_FALSE(network.controls[4].enabled);
  const Rule& rule = network.rules.at(0);
  CHECK(rule.premises.at(1).value == 27000);
  CHECK(rule.premises.at(1).relation == Relation::at_least);
  CHECK(rule.premises.at(2).is_alternative);
  CHECK(rule.then_actions.at(1).status == RuleStatus::closed);
  CHECK(rule.else_actions.at(0).setting == 18);
  CHECK(rule.priority == 2);
  CHECK(network.rules.at(1).premises.at(2).value == 50 * 3600);
}

TEST_CASE("a model without options has EPANET's defaults") {
  const Network network = network_of(lines("[JUNCTIONS]|J 0|[RESERVOIRS]|R 9|[PIPES]|P R J|[PATTERNS]|2 1|1 1"));
  CHECK(network.hydraulics.flow_unit == FlowUnit::gpm);
  CHECK(network.hydraulics.max_trials == 200);
  CHECK(network.hydraulics.default_pattern == 1);
  CHECK(network.times.quality_step == 360);
  CHECK(network.links[0].length == 330);
  CHECK(network.links[0].roughness == 130);
}

TEST_CASE("keywords may be cut to EPANET's stems") {
  std::string text = everything();
  for (const std::string_view word : {"DURATION", "HYDRAULIC", "TIMESTEP", "SPECIFIC", "VISCOSITY", "ACCURACY", "UNITS",
                                      "UNBALANCED", "CONTINUE", "EFFICIENCY", "GLOBAL", "PRIORITY", "DIFFUSIVITY",
                                      "PRECISION", "SUMMARY", "MINIMUM", "REQUIRED", "BACKFLOW", "SPEED"}) {
    text = replaced(text, word, word.substr(0, 4));
  }
  CHECK(first_difference(network_of(text, {.strict = true}), network_of(everything())) == "");
}

TEST_CASE("the eleven flow units set the units of all else") {
  const std::pair<std::string_view, double> units[] = {
      {"CFS", 1},      {"GPM", 448.831}, {"MGD", 0.64632}, {"IMGD", 0.5382}, {"AFD", 1.9837},  {"LPS", 28.317},
      {"LPM", 1699.0}, {"MLD", 2.4466},  {"CMH", 101.94},  {"CMD", 2446.6},  {"CMS", 0.028317}};
  bool metric = false;
  for (const auto& [unit, per_cfs] : units) {
    metric = metric || unit == "LPS";
    const Network network =
        network_of(replaced(replaced(everything(), "GPM", unit), "PRESSURE PSI", "") + lines("[OPTIONS]|HEADLOSS D-W"));
    CHECK(node_named(network, "J2").demands[0].base == nearly(40 / per_cfs));
    CHECK(link_named(network, "P2").length == nearly(metric ? 1200 / 0.3048 : 1200));
    CHECK(link_named(network, "P2").diameter == nearly(metric ? 12 / 304.8 : 1));
    CHECK(link_named(network, "P2").roughness == nearly(metric ? 110 / 304.8 : 0.11));
    CHECK(network.hydraulics.pressure_unit == (metric ? PressureUnit::meters : PressureUnit::psi));
  }
}

TEST_CASE("the five pressure units") {
  const std::pair<std::string_view, double> units[] = {{"PSI", sample_psi_per_foot},
                                                       {"KPA", 6.895 * sample_psi_per_foot},
                                                       {"BAR", 0.068948 * sample_psi_per_foot},
                                                       {"METERS", 0.3048},
                                                       {"FEET", 1}};
  for (const auto& [unit, per_foot] : units) {
    const Network network = network_of(replaced(everything(), "PSI", unit));
    CHECK(link_named(network, "V1").initial_setting == nearly(50 / per_foot));
    CHECK(network.hydraulics.required_pressure == nearly(60 / per_foot));
  }
}

TEST_CASE("a metric pump's power follows EPANET 2.3.5, with a warning, unless it is rated or a bare number") {
  const std::string metric = replaced(everything(), "GPM", "LPS");
  check_holds(messages(read_inp_text(metric).diagnostics), "pump 'PU2' delivers 6.705 kW and not its 5 kW");
  CHECK(read_inp_text(metric, {.rated_power = true}).diagnostics.empty());
  CHECK(first_difference(network_of(replaced(metric, "POWER 5", "5")), network_of(metric, {.rated_power = true})) ==
        "");
}

TEST_CASE("the spellings of a time") {
  const std::pair<std::string, Seconds> times[] = {
      {"1.5", 5400},        {"1:30", 5400},     {"1:30:15", 5415},   {"2:90", 12600}, {"45 SEC", 45},
      {"90 minutes", 5400}, {"2 Hours", 7200},  {"0.5 DAYS", 43200}, {"12 AM", 0},    {"12:30 am", 1800},
      {"12 PM", 43200},     {"1:15 PM", 47700}, {"25:00", 90000}};
  for (const auto& [spelling, seconds] : times) {
    const std::string lines =
        std::string("[TIMES]|DURATION ").append(spelling).append("|START CLOCKTIME ").append(spelling);
    CAPTURE(lines);
    const Network network = network_of(everything_and(lines), {.strict = true});
    CHECK(network.times.duration == seconds);
    CHECK(network.times.start_clock_time == seconds % 86400);
  }
}

TEST_CASE("numbers are rounded correctly, whatever their length") {
  Dice dice(1);
  std::string text = "[PATTERNS]\n";
  std::vector<double> expected;
  for (int i = 0; i < 20'000; ++i) {
    const std::string number = i == 0 ? "1e-400" : random_decimal(dice);
    text += "1.2 " + number + "\n";
    expected.push_back(std::strtod(number.c_str(), nullptr));
  }
  CHECK(network_of(text).patterns.at(0).factors == expected);
}

TEST_CASE("what only looks like a number is refused") {
  for (const std::string number :
       {"-", ".", "-.", "1.2.3", "..1", "1-2", "--1", "+-1", "1e", "1/2", "1:2", "5m", "0x10"}) {
    CAPTURE(number);
    CHECK_FALSE(read_inp_text(everything_and("[PATTERNS]|Day 1 2 3 4 5 6 7 8 " + number)).ok());
  }
}

TEST_CASE("IDs of every length are told apart by any one byte") {
  std::vector<std::string> ids;
  std::string text = "[JUNCTIONS]\n";
  for (std::size_t size = 1; size <= 31; ++size) {
    for (std::size_t odd = 0; odd < size; ++odd) {
      ids.emplace_back(size, 'a')[odd] = 'b';
      text += ids.back() + " 0\n";
    }
  }
  const Network network = network_of(text);
  for (Index i = 0; i < std::ssize(ids); ++i) {
    CHECK(network.find_node(ids[i]) == i);
    CHECK_FALSE(IdIndex::same(ids[i], std::string(ids[i].size(), 'a')));
  }
}

}  // namespace loopflow::testing
