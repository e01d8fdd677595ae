#include "engine/simulation/flow_meter.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/model/compiler.hpp"

namespace loopflow {
namespace {

constexpr std::array balance_terms{
    &FlowBalance::inflow,       &FlowBalance::outflow,      &FlowBalance::consumer_demand, &FlowBalance::demand_deficit,
    &FlowBalance::emitter_flow, &FlowBalance::leakage_flow, &FlowBalance::storage_flow,    &FlowBalance::overflow};

/// The sum of `term` over the first `count` indices, in several partial sums that the compiler can vectorise.
template <class Term>
double sum_over(Index count, Term term) {
  std::array<double, 8> partial{};
  Index index = 0;
  for (; index + 8 <= count; index += 8) {
    LOOPFLOW_UNROLL(8)
    for (Index lane = 0; lane < 8; ++lane) partial[lane] += term(index + lane);
  }
  double total = 0;
  for (; index < count; ++index) total += term(index);
  for (const double part : partial) total += part;
  return total;
}

/// What fixed demands draw through float valves beyond their throttles; negative for what they push. It never leaves or
/// reaches the tanks.
double forced_from_tanks(const Network& network, const HydraulicState& state) {
  double drawn = 0;
  for (Index link = 0; state.has_float_valves() && link < network.link_count(); ++link) {
    if (!state.is_throttled(link)) continue;
    const double forced = head_across(network, state, link) / closed_gradient;
    if (!network.is_junction(network.links[link].from)) drawn += forced;
    if (!network.is_junction(network.links[link].to)) drawn -= forced;
  }
  return drawn;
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
  const double forced = forced_from_tanks(*network_, state);
  const double undelivered = std::clamp(forced, 0.0, rate.consumer_demand);
  rate.inflow -= std::clamp(-forced, 0.0, rate.inflow);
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

void FlowMeter::accumulate(const HydraulicState& state, double seconds, std::optional<StorageChange> storage) {
  FlowBalance rate = rates(state);
  const double supplied = rate.inflow - std::min(rate.storage_flow, 0.0);
  leakage_loss_ = supplied > 0 ? 100 * rate.leakage_flow / supplied : 0;
  if (storage) {
    rate.storage_flow = storage->stored / seconds;
    rate.overflow = storage->spilled / seconds;
    rate.outflow += rate.overflow;
  }
  for (const auto term : balance_terms) volumes_.*term += rate.*term * seconds;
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
