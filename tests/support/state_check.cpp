#include "tests/support/state_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace loopflow::testing {
namespace {

/// Ft. A solver promises half of this round a loop; the rest is for rounding in heads that a closed link sets.
constexpr double promised_head_error = 2e-3;
/// Of the heads themselves, which reach 1e35 ft in a design model of hair-thin pipes.
constexpr double promised_head_share = 2e-12;
/// Ft3/s.
constexpr double promised_flow_error = 2e-6;

struct LinkCheck {
  const Network& network;
  const HydraulicState& state;
  StateTolerances tolerances;
  Index index;
  const LinkLaw& law;
  const Link& link = network.links[index];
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

template <class FlowOf>
std::vector<double> net_inflows(const Network& network, FlowOf flow_of) {
  std::vector<double> inflow(network.nodes.size());
  for (Index link = 0; link < network.link_count(); ++link) {
    inflow[network.links[link].from] -= flow_of(link);
    inflow[network.links[link].to] += flow_of(link);
  }
  return inflow;
}

}  // namespace

StateCheck::StateCheck(const Network& network)
    : network_(network), laws_(link_laws(network)), leaks_(junction_leaks(network)), rules_(network) {
  leaks_.resize(network.junction_count);
}

std::string StateCheck::violation(const HydraulicState& state, StateTolerances tolerances) const {
  const std::vector<double> inflow = net_inflows(network_, [&](Index link) { return state.reported_flow(link); });
  for (Index node = 0; node < network_.junction_count; ++node) {
    const Outflows drawn = outflows_at(node, state);
    const double surplus = inflow[node] - (drawn.demand + drawn.emitter + drawn.leakage);
    if (!(std::abs(surplus) <= tolerances.flow)) {
      return fmt::format("continuity is off by {} at {}", surplus, network_.nodes[node].id);
    }
  }
  for (Index link = 0; link < network_.link_count(); ++link) {
    const LinkCheck check{network_, state, tolerances, link, laws_[link]};
    if (const char* violation = check.violation()) {
      return fmt::format("{} {}, with flow {} and head drop {}", check.link.id, violation, check.flow, check.drop);
    }
  }
  return "";
}

std::string StateCheck::imbalance(const HydraulicState& state) const {
  for (Index link = 0; link < network_.link_count(); ++link) {
    if (!obeys_law(link, state)) return "the head loss of link " + network_.links[link].id;
  }
  const std::vector<double> inflow = net_inflows(network_, [&](Index link) { return state.flow[link]; });
  for (Index junction = 0; junction < network_.junction_count; ++junction) {
    const std::string& id = network_.nodes[junction].id;
    const double drawn = state.delivered_demand[junction] + state.emitter_flow[junction] + state.leakage_flow[junction];
    if (!(std::abs(inflow[junction] - drawn) <= promised_flow_error)) return "continuity at node " + id;
    if (!draws_its_outflows(junction, state)) return "the outflow at node " + id;
  }
  for (const StatusRules::Subject& subject : rules_.subjects()) {
    if (rules_.next_status(subject, state) != state.status[subject.link]) {
      return "the status of link " + network_.links[subject.link].id;
    }
  }
  return "";
}

StateCheck::Outflows StateCheck::outflows_at(Index junction, const HydraulicState& state, double extra_head) const {
  const HydraulicOptions& options = network_.hydraulics;
  const Node& node = network_.nodes[junction];
  const double pressure = state.head[junction] - node.elevation + extra_head;
  const double full = state.full_demand[junction];
  const bool varies = options.demand_model == DemandModel::pressure_driven && full > 0;
  const double emitted = node.emitter * std::pow(std::abs(pressure), options.emitter_exponent);
  return {.demand = varies ? demand_at_pressure(options, full, pressure) : full,
          .emitter = pressure > 0 ? emitted : -emitted * options.allows_backflow(),
          .leakage = leaks_[junction].flow(pressure)};
}

bool StateCheck::obeys_law(Index link, const HydraulicState& state) const {
  const Link& data = network_.links[link];
  const double setting = state.setting[link];
  const double error = holds_pressure(data.type, state.status[link], setting)
                           ? state.head[held_node(data)] - held_head(network_, data, setting)
                           : state.head[data.from] - state.head[data.to] - laws_[link].loss(state).head;
  return std::abs(error) <= promised_head_error + promised_head_share * std::max(std::abs(state.head[data.from]),
                                                                                 std::abs(state.head[data.to]));
}

// The laws rise, so each outflow must lie between their values at the ends of the tolerance on the head.
bool StateCheck::draws_its_outflows(Index junction, const HydraulicState& state) const {
  const Outflows least = outflows_at(junction, state, -promised_head_error);
  const Outflows most = outflows_at(junction, state, promised_head_error);
  const auto fits = [&](double flow, double Outflows::*kind) {
    return flow >= least.*kind - promised_flow_error && flow <= most.*kind + promised_flow_error;
  };
  return fits(state.delivered_demand[junction], &Outflows::demand) &&
         fits(state.emitter_flow[junction], &Outflows::emitter) &&
         fits(state.leakage_flow[junction], &Outflows::leakage);
}

}  // namespace loopflow::testing
