// The part of Transport that works at one node: mixing, still water and sources.

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/quality/dosing.hpp"
#include "engine/quality/transport.hpp"

namespace loopflow {

bool Transport::is_still(Index node) const {
  return network_->is_junction(node) && has_own_water_[node] != 0 && directions_.steady_inflow_count(node) == 0 &&
         directions_.steady_outflows(node).empty();
}

/// Trickles still move along its links, but bring the junction nothing.
void Transport::keep_still_water(const RoutingPlan::Stop& stop, const Steps& steps) {
  const Index node = stop.node;
  if (still_.differs_from_epanet(node, quality_[node], statuses_))
    findings_.add({Topic::stagnant_junction, pattern_time_, node, true});
  collect(stop, steps, 1);
  quality_[node] = still_.keep(node, quality_[node], steps.seconds,
                               {series(stop.slot, steps), static_cast<std::size_t>(steps.count)});
  if (!is_plain_[node]) add_sources(stop, steps);
}

/// Turns the masses in a node's series into the qualities that leave it.
void Transport::release(const RoutingPlan::Stop& stop, const Steps& steps) {
  const Index node = stop.node;
  double* const values = series(stop.slot, steps);
  if (network_->is_junction(node)) {
    mix_at_junction(stop, steps);
  } else if (std::optional<TankWater>& tank = tanks_[node - network_->junction_count]) {
    mix_in_tank(stop, *tank, steps);
  } else {
    balance_.outflow += std::reduce(values, values + steps.count);
    std::fill_n(values, steps.count, quality_[node]);
  }
  if (!is_plain_[node]) add_sources(stop, steps);
}

void Transport::mix_at_junction(const RoutingPlan::Stop& stop, const Steps& steps) {
  const Index node = stop.node;
  double* const values = series(stop.slot, steps);
  bool approached = false;
  for (int step = 0; step < steps.count; ++step) {
    if (arriving_[step] > 0) {
      quality_[node] = values[step] / arriving_[step];
    } else if (kinetics_.is_reactive()) {
      if (!std::exchange(approached, true)) still_.approach(node, steps.seconds);
      quality_[node] = still_.next_mean(steps.seconds);
    }
    values[step] = quality_[node];
  }
}

void Transport::mix_in_tank(const RoutingPlan::Stop& stop, TankWater& tank, const Steps& steps) {
  const Index node = stop.node;
  double* const values = series(stop.slot, steps);
  const double outflow = link_flow_at(node, false) * steps.seconds;
  for (int step = 0; step < steps.count; ++step) {
    react_in_tank(node, steps.seconds);
    const double volume = arriving_[step];
    values[step] = quality_[node] = tank.exchange({volume, volume > 0 ? values[step] / volume : 0}, outflow);
  }
}

/// EPANET leaves a reservoir the last quality that its source gave it. A concentration of zero is water without the
/// chemical; after any other source has stopped, the reservoir's own quality holds.
void Transport::check_for_stopped_source(Index reservoir) {
  const Node& node = network_->nodes[reservoir];
  if (!node.source || network_->quality.kind != QualityKind::chemical) return;
  if (Dose::strength(*network_, node, pattern_time_) != 0) return;
  const bool is_zero = node.source->type == SourceType::concentration && node.source->strength != 0;
  const double right = is_zero ? 0 : node.initial_quality;
  const bool corrected = network_->hydraulics.corrected;
  if (quality_[reservoir] != right) findings_.add({Topic::reservoir_source, pattern_time_, reservoir, corrected});
  if (corrected) quality_[reservoir] = right;
}

/// Adds what a source or the tracer gives, and counts what a reservoir supplies.
void Transport::add_sources(const RoutingPlan::Stop& stop, const Steps& steps) {
  const Index index = stop.node;
  const Node& node = network_->nodes[index];
  const bool is_reservoir = node.type == NodeType::reservoir;
  const bool is_traced = network_->quality.kind == QualityKind::trace && index == network_->quality.trace_node;
  const double demand = node.type == NodeType::junction ? demand_[index] : 0;
  const double outflow = link_flow_at(index, false) + std::max(0.0, demand);
  const double volume = outflow * steps.seconds;
  const Dose dose(*network_, node, pattern_time_, demand, outflow);
  if (is_reservoir && outflow > stagnant_flow) check_for_stopped_source(index);
  double dosed = 0;
  for (double& quality : std::span(series(stop.slot, steps), steps.count)) {
    if (is_reservoir) quality = quality_[index];
    const double boost = is_traced ? std::max(0.0, traced_percent - quality) : dose.boost(quality);
    // A reservoir's source replaces its quality, and the last value stays when the source stops.
    quality = is_traced ? traced_percent : is_reservoir && boost != 0 ? boost : quality + boost;
    balance_.inflow += (is_reservoir ? quality : boost) * volume;
    // A tank's source acts on the outflow only.
    if (node.type != NodeType::tank || is_traced) quality_[index] = quality;
    dosed += boost * volume;
  }
  if (is_traced || dosed == 0) return;
  source_mass_[index] += dosed;
  dosed_mass_ += dosed;
}

}  // namespace loopflow
