// The part of Transport that follows the plan from node to node.

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/model/compiler.hpp"
#include "engine/quality/dosing.hpp"
#include "engine/quality/transport.hpp"

namespace loopflow {

/// The plan's order is scattered through memory, but known in advance. GCC drops a call that only prefetches.
LOOPFLOW_ALWAYS_INLINE void Transport::fetch_ahead(std::size_t at) const {
  constexpr std::size_t lead = 6;  // stops
  const std::span<const RoutingPlan::Stop> stops = plan_.stops();
  if (at + 2 * lead >= stops.size()) return;
  const RoutingPlan::Stop& near = stops[at + lead];
  const RoutingPlan::Stop& far = stops[at + 2 * lead];
  prefetch(&demand_[far.node]);
  prefetch(&quality_[far.node]);
  for (const RoutingPlan::Inflow& inflow : plan_.inflows(far)) links_.prefetch_link(inflow.link);
  for (const RoutingPlan::Inflow& inflow : plan_.inflows(near)) links_.prefetch_parcels(inflow.link);
  if (far.inflow_count == 0) prefetch(graph().steps(far.node).data());
  if (near.inflow_count > 0) return;
  for (const Graph::Step& step : graph().steps(near.node)) links_.prefetch_link(step.arc.edge());
}

void Transport::route(const Steps& steps) {
  batch_length_ = steps.count;
  series_.resize(std::max(series_.size(), static_cast<std::size_t>(plan_.slot_count()) * batch_length_));
  if (steps.count == 1) {
    route_single_step(steps);
  } else {
    route_batch(steps);
  }
  if (!kinetics_.is_reactive()) return;
  for (Index link = 0, count = graph().edge_count(); link < count; ++link) {
    if (flow_[link] == 0) links_.carry(link, {.steps = steps.count, .seconds = steps.seconds});
  }
}

void Transport::route_batch(const Steps& steps) {
  const std::span<const RoutingPlan::Stop> stops = plan_.stops();
  for (std::size_t at = 0; at < stops.size(); at += stops[at].group_size) {
    fetch_ahead(at);
    route_group(at, steps);
  }
}

void Transport::route_single_step(const Steps& step) {
  if (!has_hops_) list_hops();
  std::size_t done = 0;
  const auto hop_until = [&](std::size_t end) {
    if (end == done) return;
    balance_.outflow +=
        links_.hop(std::span(hops_).subspan(done, end - done), step.seconds, series_.data(), quality_.data());
    done = end;
  };
  for (const Halt& halt : halts_) {
    hop_until(halt.hops_before);
    route_group(halt.stop, step);
  }
  hop_until(hops_.size());
}

void Transport::list_hops() {
  hops_.clear();
  halts_.clear();
  const std::span<const RoutingPlan::Stop> stops = plan_.stops();
  for (std::size_t at = 0; at < stops.size(); at += stops[at].group_size) {
    const RoutingPlan::Stop& stop = stops[at];
    const double inflow = prompt_inflow(stop);
    if (stop.group_size > 1 || stop.inflow_count == 0 || !only_mixes(stop, inflow)) {
      halts_.push_back({hops_.size(), at});
      continue;
    }
    bool is_first = true;
    for (const RoutingPlan::Inflow& link : plan_.inflows(stop)) {
      hops_.push_back(
          {link.link, link.upstream_slot, stop.slot, stop.node, std::exchange(is_first, false), 0, 1 / inflow});
    }
    hops_.back().demand = std::max(demand_[stop.node], 0.0F);
  }
  has_hops_ = true;
}

void Transport::route_group(std::size_t first_stop, const Steps& steps) {
  const RoutingPlan::Stop& stop = plan_.stops()[first_stop];
  if (stop.group_size == 1) {
    visit(stop, steps);
  } else {
    route_circulation(plan_.stops().subspan(first_stop, stop.group_size), steps);
  }
}

void Transport::route_circulation(std::span<const RoutingPlan::Stop> group, const Steps& steps) {
  for (Steps one{0, 1, steps.seconds}; one.first < steps.count; ++one.first) {
    for (const RoutingPlan::Stop& stop : group) visit(stop, one);
    for (const RoutingPlan::Stop& stop : group) {
      for (const RoutingPlan::Inflow& inflow : plan_.inflows(stop)) {
        if (inflow.timing == RoutingPlan::Timing::returning)
          links_.fill(inflow.link, *series(inflow.upstream_slot, one), one.seconds);
      }
    }
  }
}

inline double Transport::prompt_inflow(const RoutingPlan::Stop& stop) const {
  double sum = network_->is_junction(stop.node) ? std::max(0.0F, -demand_[stop.node]) : 0;
  for (const RoutingPlan::Inflow& inflow : plan_.inflows(stop)) {
    if (inflow.timing == RoutingPlan::Timing::prompt) sum += links_.flow(inflow.link);
  }
  return sum;
}

/// Whether the node's quality is just the mean of what its links deliver.
inline bool Transport::only_mixes(const RoutingPlan::Stop& stop, double inflow) const {
  const auto is_prompt = [](const RoutingPlan::Inflow& link) { return link.timing == RoutingPlan::Timing::prompt; };
  return is_plain_[stop.node] && inflow > 0 && (inflow >= stagnant_flow || !is_still(stop.node)) &&
         std::ranges::all_of(plan_.inflows(stop), is_prompt);
}

void Transport::visit(const RoutingPlan::Stop& stop, const Steps& steps) {
  const Index node = stop.node;
  const double inflow = prompt_inflow(stop);
  double* const qualities = series(stop.slot, steps);
  if (only_mixes(stop, inflow)) {
    collect(stop, steps, 1 / (inflow * steps.seconds));
    quality_[node] = qualities[steps.count - 1];
  } else if (inflow < stagnant_flow && is_still(node)) {
    keep_still_water(stop, steps);
  } else {
    std::fill_n(arriving_.begin(), steps.count, inflow * steps.seconds);
    collect(stop, steps, 1);
    release(stop, steps);
  }
  const double demand = network_->is_junction(node) ? demand_[node] : 0;
  if (demand > 0) balance_.outflow += demand * steps.seconds * std::reduce(qualities, qualities + steps.count);
}

/// Leaves in the node's series the mass that arrives in each step, times `weight`.
void Transport::collect(const RoutingPlan::Stop& stop, const Steps& steps, double weight) {
  Passage passage{.steps = steps.count, .seconds = steps.seconds, .outlet = series(stop.slot, steps), .weight = weight};
  std::fill_n(passage.outlet, steps.count, 0.0);
  for (const RoutingPlan::Inflow& inflow : plan_.inflows(stop)) {
    passage.inlet = inflow.timing == RoutingPlan::Timing::returning ? nullptr : series(inflow.upstream_slot, steps);
    passage.delivered = inflow.timing == RoutingPlan::Timing::prompt ? nullptr : arriving_.data();
    links_.carry(inflow.link, passage);
  }
}

}  // namespace loopflow
