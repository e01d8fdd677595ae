// Properties of transport on seeded random networks, with flows that reverse and circulate.

#include <doctest/doctest.h>

#include <array>

#include "engine/model/geometry.hpp"
#include "engine/model/units.hpp"
#include "engine/quality/flow_preparer.hpp"
#include "tests/quality/routing.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {
namespace {

constexpr std::uint64_t network_count = 50;

bool circulates(std::uint64_t seed) { return seed % 2 == 1; }

/// With tanks of any mixing model and, if it `circulates`, a booster pump beside a pipe.
Network mixing_network(std::uint64_t seed, QualityKind kind) {
  NetworkBuilder builder;
  Network& network = builder.network;
  network = random_network(seed, {.tanks = 2, .duration = seconds_per_day});
  Dice dice(seed + 1);
  if (circulates(seed)) builder.pump(network.links[0].from, network.links[0].to, 1, 5);
  network.quality.kind = kind;
  network.quality.trace_node = kind == QualityKind::trace ? dice.below(network.node_count()) : no_index;
  network.quality.tolerance = dice.chance(0.5) ? 0.01 : 0.3;
  network.times.quality_step = std::array{50, 300, 420, 600}[dice.below(4)];
  for (Node& node : network.nodes) {
    if (!node.tank) continue;
    node.tank->mixing = static_cast<MixingModel>(dice.below(4));
    node.tank->mixing_fraction = dice.between(0.1, 0.9);
  }
  return std::move(network);
}

Network reacting_network(std::uint64_t seed) {
  Network network = mixing_network(seed, QualityKind::chemical);
  Dice dice(seed + 2);
  network.quality.bulk_order = network.quality.tank_order = std::array{1.0, 1.0, 0.0, 2.0, 1.5}[dice.below(5)];
  network.quality.wall_order = dice.below(2);
  for (Link& link : network.links) {
    link.bulk_coefficient = dice.between(-2, 0.1) / seconds_per_day;
    link.wall_coefficient = dice.chance(0.5) ? dice.between(-1, 0) / seconds_per_day : 0;
  }
  for (Node& node : network.nodes) {
    node.initial_quality = dice.between(0, 2) * liters_per_cubic_foot;
    if (node.tank) node.tank->bulk_coefficient = dice.between(-1, 0) / seconds_per_day;
    if (dice.chance(0.15)) node.source.ensure() = {static_cast<SourceType>(dice.below(4)), dice.between(0.1, 2), 0};
  }
  return network;
}

}  // namespace

TEST_CASE("the mass balance closes within 0.1%") {
  for (std::uint64_t seed = 1; seed <= network_count; ++seed) {
    CAPTURE(seed);
    for (Network network :
         {reacting_network(seed), mixing_network(seed, QualityKind::age), mixing_network(seed, QualityKind::trace)}) {
      // EPANET's scheme has two errors. Water that joins a tank's layer takes its quality, up to the tolerance away;
      // and a circulation that starts makes up one step's flow through its pump.
      network.quality.tolerance = QualityOptions().tolerance;
      if (circulates(seed)) network.times.quality_step = 30;
      QualitySimulation quality(network);
      route_to_end(network, quality);
      const MassBalance balance = quality.mass_balance();
      CHECK(std::abs(balance.ratio() - 1) < 1e-3);
      if (network.quality.kind != QualityKind::trace) CHECK(balance.outflow > 0);
    }
  }
}

TEST_CASE("a trace stays between 0 and 100%, and no water is older than the run") {
  for (std::uint64_t seed = 1; seed <= network_count; ++seed) {
    CAPTURE(seed);
    const bool traces = seed % 4 < 2;
    const Network network = mixing_network(seed, traces ? QualityKind::trace : QualityKind::age);
    QualitySimulation quality(network);
    route_to_end(network, quality);
    for (Index node = 0; node < network.node_count(); ++node) {
      CHECK(quality.node_quality(node) > -1e-9);
      CHECK(quality.node_quality(node) < (traces ? 100 : 24) + 1e-9);
    }
  }
}

TEST_CASE("routing many steps at a time gives what one step at a time does") {
  for (std::uint64_t seed = 1; seed <= network_count; ++seed) {
    CAPTURE(seed);
    const Network network = seed % 3 == 0 ? mixing_network(seed, QualityKind::age) : reacting_network(seed);
    QualitySimulation batched(network);
    QualitySimulation stepped(network);
    route_to_end(network, batched);
    route_to_end(network, stepped, network.times.quality_step);
    for (Index node = 0; node < network.node_count(); ++node) {
      CHECK(batched.node_quality(node) == doctest::Approx(stepped.node_quality(node)).epsilon(1e-6));
    }
    for (Index link = 0; link < network.link_count(); ++link) {
      CHECK(batched.link_quality(link) == doctest::Approx(stepped.link_quality(link)).epsilon(1e-6));
      CHECK(batched.reaction_rate(link) == doctest::Approx(stepped.reaction_rate(link)).epsilon(1e-5));
    }
    for (const auto term : {&MassBalance::outflow, &MassBalance::reacted}) {
      CHECK(batched.mass_balance().*term == doctest::Approx(stepped.mass_balance().*term).epsilon(1e-6));
    }
    for (const auto term : {&ReactionTotals::bulk, &ReactionTotals::wall}) {
      CHECK(batched.reaction_totals().*term == doctest::Approx(stepped.reaction_totals().*term).epsilon(1e-6));
    }
  }
}

TEST_CASE("flows that are prepared ahead, at any of the steps, give exactly the same qualities") {
  for (std::uint64_t seed = 1; seed <= network_count; ++seed) {
    CAPTURE(seed);
    const Network network = reacting_network(seed);
    QualitySimulation plain(network);
    QualitySimulation helped(network);
    route_to_end(network, plain);
    FlowPreparer preparer(network);
    FlowPreparation preparation;
    Dice dice(seed);
    for_each_step(network, [&](const HydraulicSnapshot& step) {
      helped.set_hydraulics(step);
      if (dice.chance(0.6)) {
        preparer.prepare(step.flow, preparation);
        helped.take(preparation);
      }
      if (step.duration > 0) helped.advance(step.duration);
    });
    for (Index link = 0; link < network.link_count(); ++link)
      CHECK(helped.link_quality(link) == plain.link_quality(link));
  }
}

TEST_CASE("the trickle behind a closed link does not pile up segments") {
  NetworkBuilder builder;
  const Index stub = builder.junction(0, 0);
  builder.junction(0, 1);
  const Index source = builder.reservoir(200);
  builder.pipe(source, 1, 100, 1);
  builder.pipe(1, stub, 1000, 1);
  const Index shut = builder.pipe(stub, builder.reservoir(100), 10, 1);
  Network& network = builder.network;
  network.links[shut].initial_status = LinkStatus::closed;
  network.quality.kind = QualityKind::age;
  network.times.duration = 100 * seconds_per_day;
  QualitySimulation quality(network);
  route_to_end(network, quality);
  CHECK(quality.mass_balance().segments < 2100);
  CHECK(quality.node_quality(stub) == doctest::Approx(2400));
  // 100 ft of head drive 1e-6 ft3/s, and that water is half as old on average.
  const double replaced = 1e-6 * 100 * seconds_per_day / (1000 * circle_area(1));
  CHECK(quality.link_quality(1) == doctest::Approx(2400 * (1 - replaced / 2)).epsilon(1e-4));
}

TEST_CASE("a source that starts late meets the same tanks as if the water had been routed all along") {
  Network network = mixing_network(2, QualityKind::chemical);
  network.patterns.push_back({.factors = {0, 0, 0, 0, 0, 0, 0, 0, 1}});
  for (Index node = 0; node < network.junction_count; ++node) {
    network.nodes[node].source.ensure() = {SourceType::flow_paced, 1, 2};
  }
  QualitySimulation skipping(network);
  route_to_end(network, skipping);
  Network tinged = network;
  tinged.nodes[0].initial_quality = 1e-30;
  QualitySimulation routing(tinged);
  route_to_end(tinged, routing);
  CHECK(routing.mass_balance().stored > 0);
  for (Index node = 0; node < network.node_count(); ++node) {
    CHECK(skipping.node_quality(node) == doctest::Approx(routing.node_quality(node)).epsilon(1e-6));
  }
}

}  // namespace loopflow::testing
