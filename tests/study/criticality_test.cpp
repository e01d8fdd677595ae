#include "engine/study/criticality.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/model/geometry.hpp"
#include "tests/study/rerun.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

std::vector<OutageLoss> losses(const Network& network, const CriticalityOptions& options = {},
                               const StudyOptions& study = {}, StudyReport* report = nullptr) {
  std::vector<Index> links(network.links.size());
  std::iota(links.begin(), links.end(), 0);
  return results_of<OutageLoss>(
      [&](const auto& take) { return study_criticality(network, study, options, links, take); }, report);
}

std::vector<IsolationValve> random_valves(const Network& network, std::uint64_t seed) {
  Dice dice(seed);
  std::vector<IsolationValve> valves;
  for (Index link = 0; link < network.link_count(); ++link) {
    for (const Index node : {network.links[link].from, network.links[link].to}) {
      if (dice.chance(0.5)) valves.push_back({link, node});
    }
  }
  return valves;
}

/// Walks from a link until valves bar the way, and shuts every link that it touches.
Network without_segment(Network network, const std::vector<IsolationValve>& valves, Index start) {
  const auto is_barred = [&](Index link, Index node) {
    return std::ranges::any_of(valves,
                               [&](const IsolationValve& valve) { return valve.link == link && valve.node == node; });
  };
  std::vector<char> is_inside(network.links.size());
  std::vector<Index> front{start};
  is_inside[start] = 1;
  shut_for_good(network, start);
  for (std::size_t next = 0; next < front.size(); ++next) {
    for (const Index node : {network.links[front[next]].from, network.links[front[next]].to}) {
      for (Index link = 0; link < network.link_count() && !is_barred(front[next], node); ++link) {
        if (network.links[link].from != node && network.links[link].to != node) continue;
        shut_for_good(network, link);
        if (!is_barred(link, node) && std::exchange(is_inside[link], 1) == 0) front.push_back(link);
      }
    }
  }
  return network;
}

std::vector<IsolationValve> valves_at_both_ends(const Network& network) {
  std::vector<IsolationValve> valves;
  for (Index link = 0; link < network.link_count(); ++link) {
    valves.insert(valves.end(), {{link, network.links[link].from}, {link, network.links[link].to}});
  }
  return valves;
}

}  // namespace

TEST_CASE("outages lose what was worked out by hand") {
  NetworkBuilder builder;
  const Index town = builder.junction(0, 1);
  const Index gate = builder.junction(0, 0);
  const Index farm = builder.junction(0, 0.25);
  const Index source = builder.reservoir(100);
  const Index main = builder.pipe(source, town, 100, 2);
  const Index spare = builder.pipe(source, town, 3000, 0.33);
  const Index lane = builder.pipe(town, gate, 10, 2);
  builder.pipe(gate, farm, 10, 2);
  for (const bool uses_lanes : {true, false}) {
    CAPTURE(uses_lanes);
    StudyReport report;
    const std::vector<OutageLoss> found = losses(builder.network, {}, {.uses_lanes = uses_lanes}, &report);
    CHECK(report.solved_alone == (uses_lanes ? 0 : 4));
    CHECK(found[spare].unmet_demand == 0);
    CHECK(found[lane].unmet_demand == 0.25);
    CHECK(found[lane].unmet_share == doctest::Approx(0.2));
    CHECK(found[lane].cut_off == 2);
    CHECK(found[lane].lowest.node == town);
    // What the spare pipe passes must be what the two consumers draw at the pressure that it leaves.
    const double delivered = 1.25 - found[main].unmet_demand;
    const double pressure =
        100 - 4.727 * 3000 / std::pow(120, 1.852) / std::pow(0.33, 4.871) * std::pow(delivered, 1.852);
    CHECK(delivered == doctest::Approx(1.25 * std::sqrt(pressure * 0.4333 / 20)).epsilon(2e-3));
    CHECK(found[main].lowest.value == doctest::Approx(pressure).epsilon(2e-3));
    CHECK(found[main].short_of_pressure == 2);
    CHECK(found[main].cut_off == 0);
  }
  SUBCASE("a model's own pressure-driven settings hold, and count in the base case") {
    builder.network.hydraulics.demand_model = DemandModel::pressure_driven;
    builder.network.hydraulics.required_pressure = 200;
    builder.network.hydraulics.pressure_exponent = 1;
    CHECK(losses(builder.network)[lane].unmet_demand == doctest::Approx(0.125).epsilon(1e-3));
  }
}

TEST_CASE("a part with a negative demand serves itself when it is cut off, and no water passes the shut link") {
  NetworkBuilder builder;
  const Index well = builder.junction(0, -1);
  const Index village = builder.junction(0, 0.25);
  const Index town = builder.junction(0, 0.5);
  builder.pipe(well, village, 100, 1);
  const Index between = builder.pipe(village, town, 100, 1);
  builder.network.links[builder.pipe(town, builder.reservoir(100), 100, 1)].type = LinkType::check_valve_pipe;
  const OutageLoss found = losses(builder.network)[between];
  CHECK(is_reliable(found.outcome));
  CHECK(found.unmet_demand == doctest::Approx(0.5));
  CHECK(found.cut_off == 1);
}

TEST_CASE("an outage that lasts is bridged by a tank until that is empty") {
  NetworkBuilder builder;
  const Index town = builder.junction(0, 0.5);
  const Index source = builder.reservoir(110);
  const Index tank = builder.tank(100, 10, 20, 30);
  const Index main = builder.pipe(source, town, 10, 2);
  builder.pipe(tank, town, 1000, 1);
  // A control must not open it again.
  builder.network.controls.push_back({.link = main, .trigger = Trigger::below, .node = tank, .head = 105});
  const OutageLoss found = losses(builder.network, {.duration = 10 * 3600})[main];
  CHECK(found.unmet_demand == doctest::Approx(0.5 * 10 * 3600 - 10 * circle_area(30)).epsilon(1e-3));
  CHECK(found.cut_off == 1);
  CHECK(losses(builder.network, {.duration = 1800})[main].unmet_demand == 0);
}

TEST_CASE("a segment is bounded by the valves that have one side in it") {
  NetworkBuilder builder;
  const Index first = builder.junction(0, 0.1);
  const Index second = builder.junction(0, 0.2);
  const Index third = builder.junction(0, 0.4);
  const Index feed = builder.pipe(builder.reservoir(100), first, 100, 1);
  const Index street = builder.pipe(first, second, 100, 1);
  const Index alley = builder.pipe(first, second, 100, 1);
  const Index lane = builder.pipe(second, third, 100, 1);
  const std::vector<IsolationValve> valves{{feed, first}, {alley, first}, {lane, second}, {lane, second}};
  const Segments segments(builder.network, valves);
  CHECK(segments.of_link(street) == segments.of_link(alley));
  CHECK(segments.valves_around(segments.of_link(street)) == std::vector<Index>{0, 2});
  CHECK(segments.valves_around(segments.of_link(lane)) == std::vector<Index>{2});
  const std::vector<OutageLoss> found = losses(builder.network, {.segments = &segments});
  CHECK(found[alley].unmet_demand == doctest::Approx(0.7));
  CHECK(found[lane].unmet_demand == doctest::Approx(0.4));
}

TEST_CASE("on random networks the outage of a link or a segment loses what a rerun does") {
  int compared = 0;
  std::size_t cases = 0;
  std::size_t alone = 0;
  for (std::uint64_t seed = 1; seed <= seed_count(16); ++seed) {
    const Network network = studied_network(seed);
    const Network driven = with_pressure_driven_demand(network);
    const std::optional<HydraulicState> before = rerun_steady(driven);
    if (!before) continue;
    const std::vector<IsolationValve> valves =
        seed % 2 == 0 ? random_valves(network, seed) : valves_at_both_ends(network);
    const Segments segments(network, valves);
    StudyReport report;
    const std::vector<OutageLoss> found =
        losses(network, {.segments = seed % 2 == 0 ? &segments : nullptr}, {.threads = 2}, &report);
    REQUIRE(found.size() == network.links.size());
    cases += found.size();
    alone += report.solved_alone;
    for (Index link = 0; link < network.link_count(); ++link) {
      const std::optional<HydraulicState> state = rerun_steady(without_segment(driven, valves, link));
      if (!state || !is_reliable(found[link].outcome)) continue;
      const double unmet = unmet_demand(network, *state) - unmet_demand(network, *before);
      const double lowest = lowest_pressure(network, *state);
      INFO("seed ", seed, ", link ", link, ": ", found[link].unmet_demand, " for ", unmet, ", ",
           found[link].lowest.value, " for ", lowest);
      CHECK(agrees(found[link].unmet_demand, unmet, 2e-4));
      // Where no water arrives, a rerun's pressure is arbitrary.
      CHECK((lowest < 0.01 || agrees(found[link].lowest.value, lowest, 0.02)));
      ++compared;
    }
  }
  CHECK(compared > 0.7 * cases);
  CHECK(alone < 0.3 * cases);
}

TEST_CASE("on random networks an outage that lasts loses what a rerun does") {
  const SolverSettings settings{.stops_at_tank_limits = true};
  int compared = 0;
  for (std::uint64_t seed = 1; seed <= seed_count(8); ++seed) {
    Network network = studied_network(seed);
    network.hydraulics.default_pattern = static_cast<Index>(network.patterns.size());
    network.patterns.push_back({"Daily", {1, 0.6, 1.2}});
    Network driven = with_pressure_driven_demand(network);
    driven.times.duration = 4 * 3600;
    const std::optional<RunTotals> before = rerun_whole(driven, settings);
    if (!before) continue;
    const std::vector<IsolationValve> valves =
        seed % 2 == 0 ? random_valves(network, seed) : valves_at_both_ends(network);
    const Segments segments(network, valves);
    const std::vector<OutageLoss> found = losses(network, {&segments, driven.times.duration}, {.threads = 2});
    for (Index link = 0; link < network.link_count(); link += 3) {
      const std::optional<RunTotals> run = rerun_whole(without_segment(driven, valves, link), settings);
      if (!run || !is_reliable(found[link].outcome)) continue;
      INFO("seed ", seed, ", link ", link, ": ", found[link].unmet_demand, " for ",
           run->unmet_volume - before->unmet_volume);
      CHECK(agrees(found[link].unmet_demand, run->unmet_volume - before->unmet_volume, 2e-4 * 4 * 3600));
      ++compared;
    }
  }
  CHECK(compared > 50);
}
