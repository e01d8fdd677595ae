#include "engine/study/batch.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>

#include "engine/laws/link_law.hpp"
#include "engine/model/units.hpp"
#include "io/inp/reader.hpp"
#include "tests/study/rerun.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/random_network.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

using enum ScenarioProperty;

std::vector<ScenarioResult> batch(const Network& network, const ScenarioList& list, const BatchOptions& options = {},
                                  const StudyOptions& study = {}, StudyReport* report = nullptr) {
  return results_of<ScenarioResult>([&](const auto& take) { return study_batch(network, study, options, list, take); },
                                    report);
}

ScenarioList one_change_each(const std::vector<Change>& changes) {
  ScenarioList list;
  for (const Change& change : changes) {
    list.changes.push_back(change);
    list.end_scenario();
  }
  return list;
}

/// Draws a change, and makes it in `network` by its own means. The builder's units are the engine's, but for diameters.
std::optional<Change> make_random_change(Network& network, Dice& dice) {
  const Index at_node = dice.below(network.junction_count);
  const Index at_link = dice.below(network.link_count());
  const Index at_source = network.junction_count + dice.below(network.node_count() - network.junction_count);
  Link& link = network.links[at_link];
  Node& source = network.nodes[at_source];
  const double factor = dice.between(0.7, 1.3);
  switch (dice.below(9)) {
    case 0:
      return Change{demand, false, false, at_node,
                    network.nodes[at_node].demands[0].base = dice.chance(0.2) ? 0 : dice.between(0, 0.4)};
    case 1:
      network.hydraulics.demand_multiplier *= factor;
      return Change{demand_multiplier, true, false, no_index, factor};
    case 2:
      network.nodes[at_node].emitter = 1e-3 * factor;
      return Change{emitter, false, false, at_node, 1e-3 * factor * Units(network).emitter};
    case 3:
      if (!source.tank) return Change{level, false, false, at_source, source.elevation += 10 * (factor - 1)};
      source.tank->initial_head = source.elevation + 10 * factor;
      return Change{level, false, false, at_source, source.tank->initial_head - source.elevation};
    case 4:
      if (link.type == LinkType::check_valve_pipe) link.type = LinkType::pipe;
      link.initial_status = LinkStatus::closed;
      return Change{status, false, false, at_link, 0};
    case 5:
      if (is_pipe(link.type)) return {};
      link.initial_setting *= std::sqrt(factor);
      return Change{setting, true, false, at_link, std::sqrt(factor)};
    case 6:
      if (!is_pipe(link.type)) return {};
      return Change{roughness, false, false, at_link, link.roughness = 120 * factor};
    default:
      if (link.pump) return {};
      return Change{diameter, false, false, at_link, 12 * (link.diameter *= factor)};
  }
}

struct RandomBatch {
  RandomBatch(std::uint64_t seed, int count) : network(studied_network(seed)) {
    if (seed % 2 == 0) network = with_pressure_driven_demand(network);
    network.energy.price = 0.1;
    Dice dice(seed);
    for (int scenario = 0; scenario < count; ++scenario) {
      Network& copy = edited.emplace_back(network);
      for (Index left = 1 + dice.below(3); left > 0; --left) {
        if (const std::optional<Change> change = make_random_change(copy, dice)) list.changes.push_back(*change);
      }
      list.end_scenario();
    }
    options.watches = {{WatchedQuantity::flow, dice.below(network.link_count())},
                       {WatchedQuantity::demand, dice.below(network.junction_count)}};
  }

  Network network;
  ScenarioList list;
  std::vector<Network> edited;
  BatchOptions options;
};

}  // namespace

TEST_CASE("a steady scenario has the pressure, unmet demand and cost that were worked out by hand") {
  NetworkBuilder builder;
  const Index town = builder.junction(20, 1);
  const Index farm = builder.junction(0, 0.5);
  const Index river = builder.reservoir(0);
  const Index tower = builder.tank(0, 10, 20, 50);
  const Index pump = builder.pump(river, town, 1.5, 120);
  const Index lane = builder.pipe(town, farm, 1, 3);
  builder.network.links[builder.pipe(tower, farm, 1, 3)].initial_status = LinkStatus::closed;
  builder.network.energy.price = 0.1;
  const ScenarioList list = one_change_each({{demand_multiplier, true, false, no_index, 1},
                                             {status, false, false, lane, 0},
                                             {setting, false, false, pump, 0.9},
                                             {level, true, false, tower, 3},
                                             {demand, true, false, farm, 2}});
  // A one-point curve lifts by 4/3 of its design head, less a third of it at the design flow.
  const auto lift = [](double flow, double speed) { return 160 * speed * speed - 40 * std::pow(flow / 1.5, 2); };
  for (const bool uses_lanes : {true, false}) {
    CAPTURE(uses_lanes);
    const std::vector<ScenarioResult> found =
        batch(builder.network, list, {.watches = {{WatchedQuantity::pressure, farm}}}, {.uses_lanes = uses_lanes});
    CHECK(found[0].lowest.value == doctest::Approx(100).epsilon(1e-3));
    CHECK(found[0].lowest.node == town);
    CHECK(found[0].energy_cost == doctest::Approx(120 * 1.5 / 8.814 * 0.7457 / 0.75 * 0.1 * 24).epsilon(1e-3));
    CHECK(found[1].lowest.value == doctest::Approx(lift(1, 1) - 20).epsilon(1e-3));
    CHECK(found[1].unmet_demand == 0.5);
    CHECK(found[1].cut_off == 1);
    CHECK(std::isnan(found[1].watched[0]));
    CHECK(found[2].watched[0] == doctest::Approx(lift(1.5, 0.9)).epsilon(1e-3));
    // That tank cannot hold 30 ft, which leaves the next scenario as it would be.
    CHECK(found[3].outcome == Outcome::failed);
    CHECK(found[4].watched[0] == doctest::Approx(lift(2, 1)).epsilon(1e-3));
  }
}

TEST_CASE("the lanes have the laws of all three formulas") {
  for (const HeadLossFormula formula :
       {HeadLossFormula::hazen_williams, HeadLossFormula::darcy_weisbach, HeadLossFormula::chezy_manning}) {
    Network network = random_network(7, {.formula = formula});
    // From laminar flow to far beyond the base case's.
    const std::vector<double> factors{1e-3, 0.02, 0.3, 6};
    std::vector<Change> changes(factors.size());
    for (std::size_t i = 0; i < factors.size(); ++i)
      changes[i] = {demand_multiplier, false, false, no_index, factors[i]};
    StudyReport report;
    const std::vector<ScenarioResult> found =
        batch(network, one_change_each(changes), {.watches = {{WatchedQuantity::head, 3}}}, {}, &report);
    CHECK(report.solved_alone == 0);
    for (std::size_t i = 0; i < factors.size(); ++i) {
      network.hydraulics.demand_multiplier = factors[i];
      CHECK(std::abs(found[i].watched[0] - rerun_steady(network).value_or(HydraulicState(network)).head[3]) < 0.01);
    }
  }
}

TEST_CASE("on random networks a steady scenario gives what a rerun does") {
  constexpr int count = 40;
  int compared = 0;
  std::size_t alone = 0;
  for (std::uint64_t seed = 1; seed <= seed_count(20); ++seed) {
    const RandomBatch random(seed, count);
    StudyReport report;
    const std::vector<ScenarioResult> found =
        batch(random.network, random.list, random.options, {.threads = 2}, &report);
    const std::vector<ScenarioResult> unwatched = batch(random.network, random.list);
    REQUIRE(found.size() == count);
    alone += report.solved_alone;
    for (int i = 0; i < count; ++i) {
      const Network& edited = random.edited[i];
      const std::optional<HydraulicState> state = rerun_steady(edited);
      if (!state || !is_reliable(found[i].outcome)) continue;
      const double lowest = lowest_pressure(edited, *state);
      const double flow = state->reported_flow(random.options.watches[0].element);
      INFO("seed ", seed, ", scenario ", i, ": ", found[i].lowest.value, " for ", lowest, ", ", found[i].watched[0],
           " for ", flow);
      const bool is_arbitrary = seed % 2 == 0 && lowest < 0.01;
      for (const ScenarioResult* result : {&found[i], &unwatched[i]}) {
        CHECK(agrees(result->unmet_demand, unmet_demand(edited, *state), 2e-4));
        CHECK((is_arbitrary || agrees(result->lowest.value, lowest, 0.05)));
      }
      CHECK(agrees(found[i].watched[0], flow, 5e-4));
      CHECK(agrees(found[i].watched[1], state->outflow[random.options.watches[1].element], 2e-4));
      ++compared;
    }
  }
  CHECK(compared > 0.6 * count * seed_count(20));
  CHECK(alone < 0.3 * count * seed_count(20));
}

TEST_CASE("on random networks a steady scenario keeps continuity, and each pipe its law") {
  constexpr int count = 20;
  int checked = 0;
  for (std::uint64_t seed = 1; seed <= seed_count(10); ++seed) {
    RandomBatch random(seed, count);
    const Index links = random.network.link_count();
    std::vector<Watch>& watches = random.options.watches = {};
    for (const WatchedQuantity quantity : {WatchedQuantity::flow, WatchedQuantity::head_loss}) {
      for (Index link = 0; link < links; ++link) watches.push_back({quantity, link});
    }
    for (Index node = 0; node < random.network.junction_count; ++node)
      watches.push_back({WatchedQuantity::demand, node});
    const std::vector<ScenarioResult> found = batch(random.network, random.list, random.options);
    for (int i = 0; i < count; ++i) {
      if (!is_reliable(found[i].outcome)) continue;
      INFO("seed ", seed, ", scenario ", i);
      const Network& network = random.edited[i];
      const std::vector<double>& values = found[i].watched;
      std::vector<double> missing(values.begin() + 2 * links, values.end());
      missing.resize(network.nodes.size());
      double worst_loss = 0;
      for (Index link = 0; link < links; ++link) {
        missing[network.links[link].from] += values[link];
        missing[network.links[link].to] -= values[link];
        const double loss = LinkLaw(network, link).loss(LinkStatus::open, 1, values[link]).head;
        if (is_pipe(network.links[link].type) && std::abs(values[link]) > 1e-3)
          worst_loss = std::max(worst_loss, std::abs(values[links + link] - loss));
      }
      missing.resize(network.junction_count);
      CHECK(std::max(std::ranges::max(missing), -std::ranges::min(missing)) < 1e-3);
      CHECK(worst_loss < 0.03);
      ++checked;
    }
  }
  CHECK(checked > 100);
}

TEST_CASE("no bit of a scenario's results depends on the threads or on the scenarios around it") {
  constexpr int count = 40;
  for (std::uint64_t seed = 1; seed <= seed_count(6); ++seed) {
    const RandomBatch random(seed, count);
    const auto bits_from = [&](std::size_t first, std::size_t end, int threads) {
      std::vector<std::uint64_t> bits;
      study_batch(random.network, {.threads = threads}, {.watches = random.options.watches, .first = first, .end = end},
                  random.list, [&](std::size_t /*index*/, const ScenarioResult& result) {
                    for (const double value : {result.lowest.value, result.energy_cost, result.watched[0]})
                      bits.push_back(std::bit_cast<std::uint64_t>(value));
                  });
      return bits;
    };
    std::vector<std::uint64_t> singly;
    for (std::size_t i = 0; i < count; ++i) std::ranges::copy(bits_from(i, i + 1, 1), std::back_inserter(singly));
    CHECK((bits_from(0, count, 1) == singly));
    CHECK((bits_from(0, count, 3) == singly));
  }
}

TEST_CASE("on random networks a whole run gives what a rerun does") {
  constexpr int count = 8;
  int compared = 0;
  for (std::uint64_t seed = 1; seed <= seed_count(12); ++seed) {
    RandomBatch random(seed, count);
    random.options.duration = 3 * 3600;
    const std::vector<ScenarioResult> found = batch(random.network, random.list, random.options, {.threads = 2});
    for (int i = 0; i < count; ++i) {
      random.edited[i].times.duration = random.options.duration;
      const std::optional<RunTotals> run = rerun_whole(random.edited[i]);
      if (!run || !is_reliable(found[i].outcome)) continue;
      INFO("seed ", seed, ", scenario ", i, ": ", found[i].unmet_demand, " for ", run->unmet_volume, ", ",
           found[i].lowest.value, " for ", run->lowest_pressure);
      CHECK(agrees(found[i].unmet_demand, run->unmet_volume, 2e-4 * 3 * 3600));
      CHECK((run->lowest_pressure < 0.01 || agrees(found[i].lowest.value, run->lowest_pressure, 0.05)));
      CHECK(agrees(found[i].energy_cost, run->energy_cost, 1e-3));
      for (int hour = 0; hour <= 3; ++hour)
        CHECK(agrees(found[i].watched[hour], run->states[hour].reported_flow(random.options.watches[0].element), 1e-3));
      ++compared;
    }
  }
  CHECK(compared > 50);
}

TEST_CASE("a study that starts later goes on from the ordinary run's levels, statuses and qualities") {
  const Network town = read_inp(source_path("networks/town.inp")).network;
  const Index tank = town.find_node("HillTank");
  const Index pump = town.find_link("HighLift");
  const RunTotals ordinary = rerun_whole(town).value_or(RunTotals());
  REQUIRE(ordinary.states.size() == 73);
  ScenarioList unchanged;
  unchanged.end_scenario();
  const std::vector<Watch> watches{{WatchedQuantity::head, tank}, {WatchedQuantity::flow, pump}};
  int stopped = 0;
  for (int hour = 1; hour < 60; hour += 7) {
    CAPTURE(hour);
    const ScenarioResult found =
        batch(town, unchanged, {.duration = 12 * 3600, .watches = watches}, {.time = hour * 3600}).front();
    for (int later = 0; later <= 12; later += 6) {
      CHECK(found.watched[later] ==
            doctest::Approx(watches[0].value(town, Units(town), ordinary.states[hour + later])).epsilon(1e-4));
      CHECK(agrees(found.watched[13 + later], watches[1].value(town, Units(town), ordinary.states[hour + later]), 0));
    }
    stopped += found.watched[13] == 0 ? 1 : 0;
  }
  CHECK(stopped > 0);

  // Between two steps the level has moved on in a straight line.
  const double between = batch(town, unchanged, {.watches = watches}, {.time = 900}).front().watched[0];
  CHECK(between == doctest::Approx(0.75 * watches[0].value(town, Units(town), ordinary.states[0]) +
                                   0.25 * watches[0].value(town, Units(town), ordinary.states[1])));

  const BatchOptions chlorine{.duration = 24 * 3600, .watches = {{WatchedQuantity::quality, tank}}};
  const std::vector<double> from_start = batch(town, unchanged, chlorine).front().watched;
  CHECK(from_start[0] == doctest::Approx(0.4));
  CHECK(from_start[24] != doctest::Approx(0.4));
  CHECK(batch(town, unchanged, chlorine, {.time = 24 * 3600}).front().watched[0] ==
        doctest::Approx(from_start[24]).epsilon(1e-3));
}
