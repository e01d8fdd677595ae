#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "engine/laws/link_law.hpp"
#include "engine/model/geometry.hpp"
#include "engine/simulation/simulation.hpp"
#include "engine/simulation/tanks.hpp"
#include "io/inp/writer.hpp"
#include "tests/support/tank_network.hpp"

namespace loopflow::testing {
namespace {

constexpr int tank_network_count = 1000;

/// Whether a link is closed for a tank's sake, though neither of its ends refuses the flow that it would have.
bool is_needlessly_shut(const Network& network, const HydraulicState& state, Index link) {
  constexpr double tolerance = 0.003;  // ft
  if (state.status[link] != LinkStatus::temporarily_closed) return false;
  const Link& data = network.links[link];
  const double drive = data.pump ? 1 : head_across(network, state, link);
  if (std::abs(drive) < tolerance || (drive < 0 && data.type == LinkType::check_valve_pipe)) return false;
  const Index from = drive > 0 ? data.from : data.to;
  const Index to = drive > 0 ? data.to : data.from;
  const bool empty = network.nodes[from].tank && state.head[from] <= network.nodes[from].tank->min_head + tolerance;
  const bool full = network.nodes[to].tank && state.head[to] >= network.nodes[to].tank->max_head - tolerance;
  return !empty && !full;
}

/// The first fault of a run, or nothing. Volumes come from the levels that it reports.
std::string first_fault(const Network& network, const SolverSettings& settings) {
  constexpr int most_steps = 20'000;
  SimulationObserver nobody;
  Simulation simulation(network, settings, nobody);
  const HydraulicState& state = simulation.state();
  const std::vector<Index> tanks = tank_nodes(network);
  std::vector<double> error(network.nodes.size());
  std::vector<double> passed(error.size());
  const auto volume = [&](Index tank, double head) { return tank_volume(network, network.nodes[tank], head); };
  for (int steps = 0; state.time < network.times.duration; ++steps) {
    if (!simulation.solve().solve.balanced) return fmt::format("unbalanced at {} s", state.time);
    if (steps == most_steps) return "crawls";
    for (Index link = 0; link < network.link_count(); ++link) {
      if (is_needlessly_shut(network, state, link))
        return fmt::format("{} is shut at {} s", network.links[link].id, state.time);
    }
    const std::vector<double> before = state.head;
    const auto step = static_cast<double>(simulation.advance());
    for (const Index tank : tanks) {
      const double lost = state.outflow[tank] * step - (volume(tank, state.head[tank]) - volume(tank, before[tank]));
      if (lost < 0 || !network.nodes[tank].tank->can_overflow) error[tank] += std::abs(lost);
      passed[tank] += std::abs(state.outflow[tank]) * step;
    }
  }
  for (const Index tank : tanks) {
    const double allowed = std::max(0.01 * volume(tank, network.nodes[tank].tank->max_head), 0.005 * passed[tank]);
    if (error[tank] > allowed) return network.nodes[tank].id + " does not keep its water";
  }
  return {};
}

TEST_CASE("random tanks keep their water, and shut no link that they would let pass") {
  int faulty_in_epanet = 0;
  for (int seed = 0; seed < tank_network_count; ++seed) {
    Network network = tank_network(seed);
    CHECK_MESSAGE(first_fault(network, {}) == "", "seed ", seed);
    if (seed % 10 != 0) continue;
    if (!first_fault(network, {.rescue = false}).empty()) ++faulty_in_epanet;
    network.hydraulics.corrected = true;
    CHECK_MESSAGE(first_fault(network, {}) == "", "corrected, seed ", seed);
  }
  CHECK(faulty_in_epanet > tank_network_count / 10 / 2);
}

// .ci/checks/physics audits them through the toolkit.
TEST_CASE("write the random tanks" * doctest::skip(std::getenv("LOOPFLOW_WRITE_TO") == nullptr)) {
  for (int seed = 0; seed < tank_network_count; ++seed) {
    CHECK_NOTHROW(write_inp(tank_network(seed), fmt::format("{}/{}.inp", std::getenv("LOOPFLOW_WRITE_TO"), seed)));
  }
}

}  // namespace
}  // namespace loopflow::testing
