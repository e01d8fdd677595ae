// Steady flow along one pipe, where each answer is known in closed form.

#include <doctest/doctest.h>

#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/model/units.hpp"
#include "tests/quality/routing.hpp"
#include "tests/support/network_builder.hpp"

namespace loopflow::testing {
namespace {

constexpr double travel_days = 0.25;
constexpr double inlet_quality = 2;  // mg/L

Network single_pipe(QualityKind kind) {
  constexpr double length = 10'000;  // ft
  NetworkBuilder builder;
  const Index outlet = builder.junction(0, circle_area(1) * length / (travel_days * seconds_per_day));
  builder.pipe(builder.reservoir(100), outlet, length, 1);
  Network& network = builder.network;
  network.quality.kind = kind;
  network.quality.tolerance = 0;
  network.times.duration = seconds_per_day / 2;
  network.times.quality_step = 10;
  if (kind == QualityKind::chemical) network.nodes[1].initial_quality = inlet_quality * liters_per_cubic_foot;
  return std::move(network);
}

double outlet_quality(const Network& network) {
  QualitySimulation quality(network);
  route_to_end(network, quality);
  return quality.node_quality(0) * Units(network).quality;
}

/// In mg/L, for a coefficient per day.
double after_bulk_reaction(double order, double coefficient, double limit = 0) {
  Network network = single_pipe(QualityKind::chemical);
  network.quality.bulk_order = order;
  network.quality.limiting_potential = limit * liters_per_cubic_foot;
  network.links[0].bulk_coefficient = coefficient / seconds_per_day;
  return outlet_quality(network);
}

doctest::Approx nearly(double value) { return doctest::Approx(value).epsilon(5e-4).scale(0); }

}  // namespace

TEST_CASE("first-order decay along a pipe is exponential") {
  CHECK(after_bulk_reaction(1, -3) == nearly(inlet_quality * std::exp(-3 * travel_days)));
}

TEST_CASE("the error of first-order decay is proportional to the quality step") {
  Network network = single_pipe(QualityKind::chemical);
  network.links[0].bulk_coefficient = -3.0 / seconds_per_day;
  const auto error_at = [&](Seconds step) {
    network.times.quality_step = step;
    return outlet_quality(network) - inlet_quality * std::exp(-3 * travel_days);
  };
  CHECK(error_at(300) / error_at(30) == doctest::Approx(10).epsilon(0.02));
}

TEST_CASE("the mean quality in a pipe is the integral of its profile") {
  Network network = single_pipe(QualityKind::chemical);
  network.links[0].bulk_coefficient = -3.0 / seconds_per_day;
  QualitySimulation quality(network);
  route_to_end(network, quality);
  const double exponent = 3 * travel_days;
  CHECK(quality.link_quality(0) / liters_per_cubic_foot ==
        nearly(inlet_quality * (1 - std::exp(-exponent)) / exponent));
}

TEST_CASE("bulk reactions of other orders follow their integrals") {
  CHECK(after_bulk_reaction(0, -3) == nearly(inlet_quality - 3 * travel_days));
  CHECK(after_bulk_reaction(0, -30) == 0);
  CHECK(after_bulk_reaction(2, -1.5) == nearly(1 / (1 / inlet_quality + 1.5 * travel_days)));
  CHECK(after_bulk_reaction(1, 2, 5) == nearly(5 - (5 - inlet_quality) * std::exp(-2 * travel_days)));
}

TEST_CASE("an order below one leaves clean water clean, where EPANET gives NaN") {
  CHECK(after_bulk_reaction(0.5, -2) == nearly(std::pow(std::sqrt(inlet_quality) - travel_days, 2)));
}

TEST_CASE("a wall reaction that mass transfer does not limit has the rate 4 k / d") {
  Network network = single_pipe(QualityKind::chemical);
  network.quality.diffusivity = 0;
  network.links[0].wall_coefficient = -0.5 / seconds_per_day;
  CHECK(outlet_quality(network) == nearly(inlet_quality * std::exp(-4 * 0.5 * travel_days)));
}

TEST_CASE("the age of water is its travel time") {
  CHECK(outlet_quality(single_pipe(QualityKind::age)) == nearly(24 * travel_days));
}

TEST_CASE("a traced front arrives after the travel time, and sharp") {
  Network network = single_pipe(QualityKind::trace);
  network.quality.trace_node = 1;
  network.times.hydraulic_step = 60;
  network.times.duration = 6 * seconds_per_hour - 60;
  CHECK(outlet_quality(network) == 0);
  network.times.duration += 120;
  CHECK(outlet_quality(network) == nearly(100));
}

}  // namespace loopflow::testing
