#include "engine/simulation/flow_meter.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace loopflow {
namespace {

constexpr std::array balance_terms{
    &FlowBalance::inflow,       &FlowBalance::outflow,      &FlowBalance::consumer_demand, &FlowBalance::demand_deficit,
    &FlowBalance::emitter_flow, &FlowBalance::leakage_flow, &FlowBalance::storage_flow};

/// The sum of `term` over the first `count` indices, in several partial sums that the compiler can vectorise.
template <class Term>
double sum_over(Index count, Term term) {
  std::array<double, 8> partial{};
  Index index = 0;
  for (; index + 8 <= count; index += 8) {
#pragma GCC unroll 8
    for (Index lane = 0; lane < 8; ++lane) partial[lane] += term(index + lane);
  }
  double total = 0;
  for (; index < count; ++index) total += term(index);
  for (const double part : partial) total += part;
  return total;
}

/// What consumers who are cut off would draw through the outlets that float valves have shut. It never leaves the
/// tanks.
double drawn_from_shut_tanks(const Network& network, const HydraulicState& state) {
  double drawn = 0;
  for (Index link = 0; state.has_float_valves() && link < network.link_count(); ++link) {
    if (!state.is_throttled(link) || !is_closed(state.status[link])) continue;
    if (!network.is_junction(network.links[link].from)) drawn += state.flow[link];
    if (!network.is_junction(network.links[link].to)) drawn -= state.flow[link];
  }
  return std::max(drawn, 0.0);
}

}  // namespace

FlowMeter::FlowMeter(const Network& network) : network_(&network) { network_changed(); }

void FlowMeter::network_changed() {
  const auto emits = [](const Node& node) { return node.emitter > 0; };
  const auto leaks = [](const Link& link) { return link.leak_area > 0 || link.leak_expansion > 0; };
  has_emitters_or_leaks_ = std::any_of(network_->nodes.begin(), network_->nodes.end(), emits) ||
                           std::any_of(network_->links.begin(), network_->links.end(), leaks);
}

FlowBalance FlowMeter::rates(const HydraulicState& state) const {
  const Index junctions = network_->junction_count;
  const double* const delivered = state.delivered_demand.data();
  const double net = sum_over(junctions, [&](Index node) { return delivered[node]; });
  const double gross = sum_over(junctions, [&](Index node) { return std::abs(delivered[node]); });
  FlowBalance rate{.inflow = (gross - net) / 2, .consumer_demand = (gross + net) / 2};
  if (network_->hydraulics.demand_model == DemandModel::pressure_driven) {
    rate.demand_deficit =
        sum_over(junctions, [&](Index node) { return std::max(state.full_demand[node] - delivered[node], 0.0); });
  }
  const double undelivered = std::min(drawn_from_shut_tanks(*network_, state), rate.consumer_demand);
  rate.consumer_demand -= undelivered;
  rate.demand_deficit += undelivered;
  if (has_emitters_or_leaks_) {
    rate.emitter_flow = sum_over(junctions, [&](Index node) { return state.emitter_flow[node]; });
    rate.leakage_flow = sum_over(junctions, [&](Index node) { return state.leakage_flow[node]; });
  }
  rate.outflow = rate.consumer_demand + rate.emitter_flow + rate.leakage_flow;
  for (Index node = junctions; node < network_->node_count(); ++node) {
    const double received = state.outflow[node];
    if (network_->nodes[node].tank) {
      rate.storage_flow += received;
    } else {
      (received > 0 ? rate.outflow : rate.inflow) += std::abs(received);
    }
  }
  return rate;
}

void FlowMeter::accumulate(const HydraulicState& state, double seconds) {
  const FlowBalance rate = rates(state);
  for (const auto term : balance_terms) volumes_.*term += rate.*term * seconds;
  const double supplied = rate.inflow - std::min(rate.storage_flow, 0.0);
  leakage_loss_ = supplied > 0 ? 100 * rate.leakage_flow / supplied : 0;
}

FlowBalance FlowMeter::balance(double seconds) const {
  FlowBalance mean;
  for (const auto term : balance_terms) mean.*term = volumes_.*term / seconds;
  const double supplied = mean.inflow - std::min(mean.storage_flow, 0.0);
  const double used = mean.outflow + std::max(mean.storage_flow, 0.0);
  mean.ratio = supplied > 0 ? used / supplied : static_cast<double>(used == supplied);
  return mean;
}

}  // namespace loopflow
