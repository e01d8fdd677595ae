#include "engine/simulation/inspector.hpp"

#include "engine/laws/link_law.hpp"
#include "engine/laws/outflow.hpp"

namespace loopflow {

Inspector::Inspector(const Network& network) : network_(&network), kernels_(&best_kernels()), tracer_(network) {
  network_changed();
}

void Inspector::network_changed() {
  elevations_.resize(network_->junction_count);
  for (Index node = 0; node < network_->junction_count; ++node) elevations_[node] = network_->nodes[node].elevation;
  regulators_.clear();
  pumps_.clear();
  for (Index link = 0; link < network_->link_count(); ++link) {
    const LinkType type = network_->links[link].type;
    if (type == LinkType::prv || type == LinkType::psv || type == LinkType::fcv) regulators_.push_back(link);
    if (type == LinkType::pump) pumps_.push_back({link, LinkLaw(*network_, link).pump().max_flow});
  }
  tracer_.network_changed();
}

void Inspector::link_changed(Index link) {
  if (network_->links[link].type != LinkType::pump) return;
  for (PumpRange& pump : pumps_) {
    if (pump.link == link) pump.max_flow = LinkLaw(*network_, link).pump().max_flow;
  }
}

void Inspector::inspect(const HydraulicState& state, StepReport& report) {
  const SolveOutcome& solve = report.solve;
  const bool solved = solve.undetermined_node == no_index;
  if (solved) {
    count_deficits(state, report);
    const bool demand_driven = network_->hydraulics.demand_model == DemandModel::demand_driven;
    if (solve.over_limit && solve.balanced) report.warnings.push_back({WarningKind::unstable});
    if (demand_driven && report.deficient_nodes > 0) report.warnings.push_back({WarningKind::negative_pressure});
    check_equipment(state, report.warnings);
    if (!solve.balanced) report.warnings.push_back({WarningKind::unbalanced});
    report.halted = !solve.balanced && network_->hydraulics.extra_trials < 0;
  }
  if (!solved || !report.warnings.empty() || solve.forced) report.disconnection = tracer_.trace(state, state.outflow);
}

void Inspector::count_deficits(const HydraulicState& state, StepReport& report) const {
  Index count = 0;
  if (network_->hydraulics.demand_model == DemandModel::demand_driven) {
    const bool any = kernels_->any_below(state.head.data(), elevations_.data(), network_->junction_count);
    for (std::size_t node = 0; any && node < elevations_.size(); ++node) {
      count += static_cast<Index>(state.head[node] < elevations_[node]) & static_cast<Index>(state.outflow[node] > 0);
    }
    report.deficient_nodes = count;
    return;
  }
  double wanted = 0;
  double missing = 0;
  for (Index node = 0; node < network_->junction_count; ++node) {
    const double shortfall = state.full_demand[node] - state.delivered_demand[node];
    if (shortfall <= outflow_tolerance) continue;
    ++count;
    wanted += state.full_demand[node];
    missing += shortfall;
  }
  report.deficient_nodes = count;
  report.demand_reduction = count > 0 ? 100 * missing / wanted : 0;
}

void Inspector::check_equipment(const HydraulicState& state, std::vector<Warning>& warnings) const {
  for (const Index valve : regulators_) {
    if (state.status[valve] >= LinkStatus::cannot_deliver_flow) {
      warnings.push_back({WarningKind::valve, valve, state.status[valve]});
    }
  }
  for (const PumpRange& pump : pumps_) {
    const LinkStatus status = state.status[pump.link];
    const double flow = state.flow[pump.link];
    if (status == LinkStatus::cannot_deliver_head || (!is_closed(status) && flow < 0)) {
      warnings.push_back({WarningKind::pump, pump.link, LinkStatus::cannot_deliver_head});
    } else if (!is_closed(status) && flow > state.setting[pump.link] * pump.max_flow) {
      warnings.push_back({WarningKind::pump, pump.link, LinkStatus::exceeds_maximum_flow});
    }
  }
}

}  // namespace loopflow
