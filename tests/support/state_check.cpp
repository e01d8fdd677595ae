#include "tests/support/state_check.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/laws/link_law.hpp"
#include "engine/laws/outflow.hpp"

namespace loopflow::testing {
namespace {

struct LinkCheck {
  const Network& network;
  const HydraulicState& state;
  StateTolerances tolerances;
  Index index;
  const Link& link = network.links[index];
  LinkLaw law{network, index};
  double setting = state.setting[index];
  double flow = state.flow[index];
  double drop = state.head[link.from] - state.head[link.to];

  bool is_pressure_valve() const { return regulates_pressure(link.type, setting); }
  bool is_one_way() const {
    return link.type == LinkType::check_valve_pipe || link.type == LinkType::pump || is_pressure_valve();
  }
  /// How far the held head is on the side of its setting that would open the valve.
  double margin() const {
    const double above = state.head[held_node(link)] - held_head(network, link, setting);
    return link.type == LinkType::prv ? -above : above;
  }
  bool tank_forbids(double direction) const {
    const Node& source = network.nodes[direction > 0 ? link.from : link.to];
    const Node& sink = network.nodes[direction > 0 ? link.to : link.from];
    const double source_head = state.head[direction > 0 ? link.from : link.to];
    const double sink_head = state.head[direction > 0 ? link.to : link.from];
    constexpr double rounding = 1e-9;
    return (source.tank && source_head <= source.tank->min_head + rounding) ||
           (sink.tank && !sink.tank->can_overflow && sink_head >= sink.tank->max_head - rounding);
  }

  bool may_be_closed() const {
    const bool by_user = link.type != LinkType::check_valve_pipe && !is_pressure_valve();
    if (state.status[index] == LinkStatus::closed && by_user) return true;
    const double drive = drop + (link.pump ? setting * setting * law.pump().shutoff_head : 0);
    if (drive < -tolerances.head) return is_one_way() || tank_forbids(-1);
    return drive <= tolerances.head || tank_forbids(1) || (is_pressure_valve() && margin() <= tolerances.head);
  }

  const char* violation() const {
    if (is_closed(state.status[index])) return may_be_closed() ? nullptr : "should be open";
    if (is_one_way() && flow < -tolerances.flow) return "flows backwards";
    if (std::abs(flow) > tolerances.flow && tank_forbids(flow)) return "overfills or overdraws a tank";
    const double throttling = drop - law.loss(LinkStatus::open, setting, flow).head;
    const bool regulates = is_regulator(link.type, setting);
    if (regulates && state.status[index] == LinkStatus::active) {
      if (throttling < -tolerances.head) return "adds head";
      const bool holds =
          is_pressure_valve() ? std::abs(margin()) <= tolerances.head : std::abs(flow - setting) <= tolerances.flow;
      return holds ? nullptr : "misses its setting";
    }
    if (!(std::abs(throttling) <= tolerances.head)) return "breaks its head loss law";
    if (!regulates) return nullptr;
    return (is_pressure_valve() ? margin() < -tolerances.head : flow > setting + tolerances.flow) ? "should be active"
                                                                                                  : nullptr;
  }
};

/// What should leave the network at a junction, given its head.
double drawn_at(const Network& network, const HydraulicState& state, const std::vector<Leak>& leaks, Index node) {
  const HydraulicOptions& options = network.hydraulics;
  const double pressure = state.head[node] - network.nodes[node].elevation;
  const double demand = state.full_demand[node];
  const bool varies = options.demand_model == DemandModel::pressure_driven && demand > 0;
  const double emitted = network.nodes[node].emitter * std::pow(std::abs(pressure), options.emitter_exponent);
  return (varies ? demand_at_pressure(options, demand, pressure) : demand) +
         (pressure > 0 ? emitted : -emitted * options.emitter_backflow) +
         (leaks.empty() ? 0 : leaks[node].flow(pressure));
}

}  // namespace

std::string find_violation(const Network& network, const HydraulicState& state, StateTolerances tolerances) {
  std::vector<double> inflow(network.nodes.size());
  for (Index link = 0; link < network.link_count(); ++link) {
    inflow[network.links[link].from] -= state.reported_flow(link);
    inflow[network.links[link].to] += state.reported_flow(link);
  }
  const std::vector<Leak> leaks = junction_leaks(network);
  for (Index node = 0; node < network.junction_count; ++node) {
    const double surplus = inflow[node] - drawn_at(network, state, leaks, node);
    if (!(std::abs(surplus) <= tolerances.flow)) {
      return fmt::format("continuity is off by {} at {}", surplus, network.nodes[node].id);
    }
  }
  for (Index link = 0; link < network.link_count(); ++link) {
    const LinkCheck check{network, state, tolerances, link};
    if (const char* violation = check.violation()) {
      return fmt::format("{} {}, with flow {} and head drop {}", check.link.id, violation, check.flow, check.drop);
    }
  }
  return "";
}

}  // namespace loopflow::testing
