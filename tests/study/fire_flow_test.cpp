#include "engine/study/fire_flow.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "engine/model/geometry.hpp"
#include "tests/study/rerun.hpp"
#include "tests/support/network_builder.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

std::vector<FireFlow> fire_flows(const Network& network, const FireFlowOptions& options, const StudyOptions& study = {},
                                 std::optional<double> needed = {}, StudyReport* report = nullptr) {
  std::vector<Hydrant> hydrants(network.junction_count);
  for (Index node = 0; node < network.junction_count; ++node) hydrants[node] = {node, needed};
  return results_of<FireFlow>(
      [&](const auto& take) { return study_fire_flow(network, study, options, hydrants, take); }, report);
}

/// The Hazen-Williams resistance of the builder's pipes.
double resistance_of(double length, double diameter) {
  return 4.727 * length / std::pow(120, 1.852) / std::pow(diameter, 4.871);
}
double flow_at_loss(double loss, double resistance) { return std::pow(loss / resistance, 1 / 1.852); }

/// Whether the limits hold with an extra flow; nothing if the rerun cannot tell.
std::optional<bool> keeps_limits(Network network, const HydraulicState& before, const FireLimits& limits, Index hydrant,
                                 double flow) {
  network.nodes[hydrant].demands.push_back({.base = flow});
  const std::optional<HydraulicState> state = rerun_steady(network);
  if (!state) return {};
  bool keeps = state->head[hydrant] - network.nodes[hydrant].elevation >= limits.hydrant_pressure;
  for (Index node = 0; node < network.junction_count; ++node) {
    const double least = network.nodes[node].elevation + limits.system_pressure;
    if (before.full_demand[node] > 0 && before.head[node] >= least) keeps &= state->head[node] >= least;
  }
  for (Index link = 0; link < network.link_count(); ++link) {
    const double most = limits.velocity * circle_area(network.links[link].diameter);
    if (is_pipe(network.links[link].type) && std::abs(before.flow[link]) < most)
      keeps &= std::abs(state->flow[link]) <= most;
  }
  return keeps;
}

}  // namespace

TEST_CASE("each limit of a fire flow binds where it was worked out by hand") {
  NetworkBuilder builder;
  const Index fork = builder.junction(0, 0);
  const Index hill = builder.junction(100, 0.1);
  const Index lane_end = builder.junction(0, 0);
  const Index summit = builder.junction(180, 0.1);
  const Index behind_gate = builder.junction(0, 0.2);
  const Index island = builder.junction(0, 0.1);
  builder.pipe(island, builder.junction(0, 0), 100, 1);
  const Index source = builder.reservoir(200);
  const Index trunk = builder.pipe(source, fork, 3000, 1);
  builder.pipe(fork, hill, 500, 0.5);
  builder.pipe(fork, lane_end, 2000, 0.25);
  builder.pipe(source, summit, 500, 0.5);
  builder.network.links[builder.pipe(fork, behind_gate, 500, 0.5)].initial_status = LinkStatus::closed;
  Network& network = builder.network;
  // Neither may touch the fire flow.
  network.hydraulics.demand_model = DemandModel::pressure_driven;
  network.hydraulics.required_pressure = 500;
  FireFlowOptions options(network);
  const double least = 20 / 0.4333;
  const double trunk_resistance = resistance_of(3000, 1);
  const double to_hill = resistance_of(500, 0.5) * std::pow(0.1, 1.852);

  for (const bool uses_lanes : {true, false}) {
    CAPTURE(uses_lanes);
    StudyReport report;
    const std::vector<FireFlow> found = fire_flows(network, options, {.uses_lanes = uses_lanes}, 3, &report);
    CHECK(report.solved_alone == (uses_lanes ? 0 : 14));
    CHECK(report.cut_off_demand == doctest::Approx(0.3));
    CHECK(found[fork].available.flow ==
          doctest::Approx(flow_at_loss(100 - least - to_hill, trunk_resistance) - 0.1).epsilon(1e-3));
    CHECK(found[fork].available.limit == FireLimit::system_pressure);
    CHECK(found[fork].available.place == hill);
    CHECK(found[fork].needed_pressure == doctest::Approx(200 - trunk_resistance * std::pow(3.1, 1.852)).epsilon(1e-3));
    const double flow = found[lane_end].available.flow;
    CHECK(trunk_resistance * std::pow(flow + 0.1, 1.852) + resistance_of(2000, 0.25) * std::pow(flow, 1.852) ==
          doctest::Approx(200 - least).epsilon(1e-3));
    CHECK(found[lane_end].available.limit == FireLimit::hydrant_pressure);
    CHECK(found[lane_end].available.hydrant_pressure == doctest::Approx(least));
    // The summit never had the pressure, so it limits no other junction.
    CHECK(found[summit].available.flow == 0);
    CHECK(found[behind_gate].available.limit == FireLimit::cut_off);
    CHECK(found[island].available.limit == FireLimit::cut_off);
    CHECK(std::isnan(found[behind_gate].static_pressure));

    FireFlowOptions slow = options;
    slow.limits.velocity = 4;
    const AvailableFlow by_velocity = fire_flows(network, slow, {.uses_lanes = uses_lanes})[fork].available;
    CHECK(by_velocity.flow == doctest::Approx(4 * circle_area(1) - 0.1).epsilon(1e-3));
    CHECK(by_velocity.place == trunk);
    slow.cap = 1;
    const AvailableFlow capped = fire_flows(network, slow, {.uses_lanes = uses_lanes})[fork].available;
    CHECK(capped.flow == 1);
    CHECK(capped.limit == FireLimit::cap);
  }
}

TEST_CASE("a fire behind a PRV is limited by a junction before it") {
  NetworkBuilder builder;
  const Index inlet = builder.junction(200, 0.1);
  const Index outlet = builder.junction(0, 0);
  builder.pipe(builder.reservoir(300), inlet, 3000, 1);
  builder.valve(LinkType::prv, inlet, outlet, 1, 100);
  StudyReport report;
  const AvailableFlow found =
      fire_flows(builder.network, FireFlowOptions(builder.network), {}, {}, &report)[outlet].available;
  CHECK(report.solved_alone == 0);
  CHECK(found.flow == doctest::Approx(flow_at_loss(100 - 20 / 0.4333, resistance_of(3000, 1)) - 0.1).epsilon(1e-3));
  CHECK(found.place == inlet);
  CHECK(found.hydrant_pressure == doctest::Approx(100));
}

TEST_CASE("a junction that a PRV holds at exactly the limit has the flow that the valve can pass") {
  NetworkBuilder builder;
  const Index inlet = builder.junction(0, 0);
  const Index outlet = builder.junction(0, 0.1);
  const double least = 20 / 0.4333;
  builder.pipe(builder.reservoir(300), inlet, 3000, 0.5);
  builder.valve(LinkType::prv, inlet, outlet, 1, least);
  const std::vector<FireFlow> found = fire_flows(builder.network, FireFlowOptions(builder.network));
  for (const Index node : {inlet, outlet}) {
    CHECK(found[node].available.flow ==
          doctest::Approx(flow_at_loss(300 - least, resistance_of(3000, 0.5)) - 0.1).epsilon(2e-3));
  }
}

TEST_CASE("a fire flow ends at the setting of an FCV, where the pressure jumps") {
  NetworkBuilder builder;
  const Index inlet = builder.junction(0, 0);
  const Index outlet = builder.junction(0, 0.5);
  builder.pipe(builder.reservoir(300), inlet, 100, 1);
  builder.valve(LinkType::fcv, inlet, outlet, 1, 3);
  const FireFlow found = fire_flows(builder.network, FireFlowOptions(builder.network), {}, 4)[outlet];
  CHECK(is_reliable(found.outcome));
  CHECK(found.available.flow == doctest::Approx(2.5).epsilon(2e-3));
  CHECK(std::isnan(found.needed_pressure));
}

TEST_CASE("on random networks a rerun keeps the limits with 1% less fire flow, and breaks one with 1% more") {
  int compared = 0;
  std::size_t cases = 0;
  std::size_t alone = 0;
  for (std::uint64_t seed = 1; seed <= seed_count(12); ++seed) {
    const Network network = studied_network(seed);
    const std::optional<HydraulicState> before = rerun_steady(network);
    if (!before) continue;
    FireFlowOptions options(network);
    if (seed % 3 == 0) options.limits.velocity = 10;
    StudyReport report;
    const std::vector<FireFlow> found = fire_flows(network, options, {.threads = 2}, {}, &report);
    REQUIRE(std::ssize(found) == network.junction_count);
    cases += found.size();
    alone += report.solved_alone;
    for (Index node = 0; node < network.junction_count; ++node) {
      const AvailableFlow& available = found[node].available;
      INFO("seed ", seed, ", junction ", node, ", flow ", available.flow);
      if (!is_reliable(found[node].outcome) || available.flow == 0) continue;
      const std::optional<bool> with_less = keeps_limits(network, *before, options.limits, node, 0.99 * available.flow);
      const std::optional<bool> with_more =
          keeps_limits(network, *before, options.limits, node, 1.01 * available.flow + 1e-4);
      CHECK(with_less != false);
      CHECK((with_more != true || available.limit == FireLimit::cap));
      compared += with_less && with_more ? 1 : 0;
    }
  }
  CHECK(compared > 0.6 * cases);
  // Many fires here end at the setting of an FCV or a PSV, which the lanes leave to the ordinary solver.
  CHECK(alone < 0.5 * cases);
}
