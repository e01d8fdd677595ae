#include "tests/paper/audit.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow::testing {
namespace {

/// Ft. A solver promises half of this round a loop; the rest is for rounding in heads that a closed link sets.
constexpr double audited_head_error = 2e-3;
/// Of the heads themselves, which reach 1e35 ft in a design model of hair-thin pipes.
constexpr double audited_head_share = 2e-12;
/// Ft3/s.
constexpr double audited_flow_error = 2e-6;

/// Whether `flow` is what a rising law gives at some pressure within the tolerance of `pressure`.
template <class Law>
bool follows_pressure(double flow, double pressure, Law law) {
  return flow >= law(pressure - audited_head_error) - audited_flow_error &&
         flow <= law(pressure + audited_head_error) + audited_flow_error;
}

}  // namespace

BalanceAudit::BalanceAudit(const Network& network)
    : network_(network), laws_(link_laws(network)), leaks_(junction_leaks(network)), rules_(network) {
  leaks_.resize(network.junction_count);
}

std::string BalanceAudit::fault(const HydraulicState& state) const {
  std::vector<double> excess(network_.node_count());
  for (Index index = 0; index < network_.link_count(); ++index) {
    const Link& link = network_.links[index];
    if (!obeys_law(index, state)) return "the head loss of link " + link.id;
    excess[link.from] -= state.flow[index];
    excess[link.to] += state.flow[index];
  }
  for (Index junction = 0; junction < network_.junction_count; ++junction) {
    const std::string& id = network_.nodes[junction].id;
    const double drawn = state.delivered_demand[junction] + state.emitter_flow[junction] + state.leakage_flow[junction];
    if (!(std::abs(excess[junction] - drawn) <= audited_flow_error)) return "continuity at node " + id;
    if (!draws_its_outflow(junction, state)) return "the outflow at node " + id;
  }
  for (const StatusRules::Subject& subject : rules_.subjects()) {
    if (rules_.next_status(subject, state) != state.status[subject.link]) {
      return "the status of link " + network_.links[subject.link].id;
    }
  }
  return "";
}

bool BalanceAudit::obeys_law(Index link, const HydraulicState& state) const {
  const Link& data = network_.links[link];
  const double setting = state.setting[link];
  const double error = holds_pressure(data.type, state.status[link], setting)
                           ? state.head[held_node(data)] - held_head(network_, data, setting)
                           : state.head[data.from] - state.head[data.to] - laws_[link].loss(state).head;
  return std::abs(error) <= audited_head_error + audited_head_share * std::max(std::abs(state.head[data.from]),
                                                                               std::abs(state.head[data.to]));
}

bool BalanceAudit::draws_its_outflow(Index junction, const HydraulicState& state) const {
  const HydraulicOptions& options = network_.hydraulics;
  const Node& node = network_.nodes[junction];
  const double full = state.full_demand[junction];
  const auto demand = [&](double pressure) {
    const bool fixed = options.demand_model == DemandModel::demand_driven || full <= 0;
    return fixed ? full : demand_at_pressure(options, full, pressure);
  };
  const auto emitted = [&](double pressure) {
    if (pressure < 0 && !options.emitter_backflow) return 0.0;
    return std::copysign(node.emitter * std::pow(std::abs(pressure), options.emitter_exponent), pressure);
  };
  const auto leaked = [&](double pressure) { return leaks_[junction].flow(pressure); };
  const double pressure = state.head[junction] - node.elevation;
  return follows_pressure(state.delivered_demand[junction], pressure, demand) &&
         follows_pressure(state.emitter_flow[junction], pressure, emitted) &&
         follows_pressure(state.leakage_flow[junction], pressure, leaked);
}

}  // namespace loopflow::testing
