#include "engine/solver/newton/outflows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/laws/link_law.hpp"

namespace loopflow {

Outflows::Outflows(const Network& network, const Roles& roles, const Layout& layout)
    : options_(&network.hydraulics), kernels_(&best_kernels()), first_branch_(layout.first_outflow) {
  Index demand_branch = first_branch_;
  auto other_branch =
      first_branch_ + static_cast<Index>(std::ranges::count(roles.outflows, OutflowKind::demand, &Outflow::kind));
  for (const Outflow& outflow : roles.outflows) {
    const Outlet outlet{outflow.kind == OutflowKind::demand ? demand_branch++ : other_branch++, outflow.node,
                        layout.vertex_of[outflow.node], network.nodes[outflow.node].elevation, outflow.coefficient};
    if (outflow.kind == OutflowKind::storage) {
      const std::span<const Graph::Step> ports = layout.links.steps(outflow.node);
      stores_.push_back(
          {outlet.branch, outflow.node, outflow.node - network.junction_count, {ports.begin(), ports.end()}});
      continue;
    }
    if (outflow.kind == OutflowKind::anchor) {
      anchors_.push_back(outlet);
      continue;
    }
    if (outflow.kind == OutflowKind::emitter || outflow.kind == OutflowKind::demand) {
      (outflow.kind == OutflowKind::emitter ? emitters_ : consumers_).push_back(outlet);
      continue;
    }
    if (leaks_.empty() || leaks_.back().node != outlet.node)
      leaks_.push_back({outlet.node, outlet.vertex, outlet.elevation});
    LeakingJunction& junction = leaks_.back();
    const bool fixed = outflow.kind == OutflowKind::fixed_area_leak;
    (fixed ? junction.leak.fixed_area : junction.leak.variable_area) = outlet.coefficient;
    (fixed ? junction.branches.from : junction.branches.to) = outlet.branch;
  }
  if (options_->demand_model != DemandModel::pressure_driven) return;
  for (AlignedVector* values :
       {&demands_.full, &demands_.inverse_full, &demands_.base_head, &demands_.delivered, &demands_.change}) {
    values->resize(whole_rows(consumers_.size()) * slice_width);
  }
  for (const Index valve : layout.pressure_valves) {
    const Index node = held_node(network.links[valve]);
    const auto found = std::ranges::lower_bound(consumers_, node, {}, &Outlet::node);
    if (found != consumers_.end() && found->node == node) held_consumers_.push_back(found - consumers_.begin());
  }
  idle_consumers_.reserve(consumers_.size());
  auto consumer = consumers_.begin();
  for (Index node = 0; node < network.junction_count; ++node) {
    if (consumer != consumers_.end() && consumer->node == node) {
      ++consumer;
    } else {
      idle_junctions_.push_back(node);
    }
  }
}

bool Outflows::covers(const HydraulicState& state) const {
  return std::all_of(idle_junctions_.begin(), idle_junctions_.end(),
                     [&](Index node) { return state.full_demand[node] <= 0; });
}

void Outflows::load_flows(HydraulicState& state) {
  constexpr double first_leak = 0.001;  // ft3/s
  has_solved_ = false;
  for (LeakingJunction& junction : leaks_) {
    junction.fixed_area_flow = junction.leak.fixed_area > 0 ? first_leak : 0;
    junction.variable_area_flow = junction.leak.variable_area > 0 ? first_leak : 0;
    state.leakage_flow[junction.node] = junction.fixed_area_flow + junction.variable_area_flow;
  }
}

bool Outflows::set_emitter(Index junction, double coefficient) {
  const auto found = std::partition_point(emitters_.begin(), emitters_.end(),
                                          [&](const Outlet& emitter) { return emitter.node < junction; });
  if (found == emitters_.end() || found->node != junction) return false;
  found->coefficient = coefficient;
  return true;
}

void Outflows::begin_solve(HydraulicState& state) {
  const bool goes_on = std::exchange(has_solved_, true) && state.has_float_valves();
  idle_consumers_.clear();
  for (std::size_t i = 0; i < consumers_.size(); ++i) {
    const double full = state.full_demand[consumers_[i].node];
    const bool keeps_share = goes_on && full > 0 && demands_.full[i] > 0;
    state.delivered_demand[consumers_[i].node] = demands_.delivered[i] =
        keeps_share ? demands_.delivered[i] * (full / demands_.full[i]) : full;
    constexpr double least_demand = 1e-100;
    if (std::exchange(demands_.full[i], full) != full) demands_.inverse_full[i] = 1 / std::max(full, least_demand);
    demands_.base_head[i] = consumers_[i].elevation + options_->minimum_pressure;
    if (demands_.full[i] <= 0) idle_consumers_.push_back(consumers_[i]);
  }
}

/// What passes closed links and throttles only to keep the heads behind them defined. It is no part of a tank's inflow.
double Outflows::trickle_into(const Store& store, const HydraulicState& state) {
  double heads = 0;
  for (const Graph::Step& port : store.ports) {
    const Index link = port.arc.edge();
    if (is_closed(state.status[link]) || state.is_throttled(link))
      heads += state.head[port.target] - state.head[store.node];
  }
  return heads / closed_gradient;
}

void Outflows::linearise(const HydraulicState& state, Linearisation& problem) {
  const auto enter = [&](Index branch, double flow, double base_head, Loss loss) {
    problem.set(branch, flow, base_head + loss.head, loss.gradient);
  };
  kernels_->linearise_demands(*options_, demands_, problem.output_from(first_branch_));
  for (const Outlet& anchor : anchors_) enter(anchor.branch, 0, anchor.elevation, {0, closed_gradient});
  for (Store& store : stores_) {
    const StorageLaw& law = state.storage_law[store.law];
    store.trickle = trickle_into(store, state);
    enter(store.branch, store.trickle, law.head, {0, std::max(law.gradient, open_gradient)});
  }
  for (const Outlet& emitter : emitters_) {
    const double flow = state.emitter_flow[emitter.node];
    enter(emitter.branch, flow, emitter.elevation, emitter_loss(*options_, emitter.coefficient, flow));
  }
  for (const Outlet& consumer : idle_consumers_) {
    // Far stiffer than a closed link, yet enough to define the heads of a zone that has no other tie.
    constexpr double idle_gradient = 1e13;
    problem.set(consumer.branch, 0, state.head[consumer.node], idle_gradient);
  }
  for (const LeakingJunction& junction : leaks_) {
    if (junction.branches.from != no_index) {
      enter(junction.branches.from, junction.fixed_area_flow, junction.elevation,
            fixed_area_leak_loss(junction.leak.fixed_area, junction.fixed_area_flow));
    }
    if (junction.branches.to != no_index) {
      enter(junction.branches.to, junction.variable_area_flow, junction.elevation,
            variable_area_leak_loss(junction.leak.variable_area, junction.variable_area_flow));
    }
  }
}

void Outflows::count(Index node, double flow, double change, FlowSums& sums) {
  sums.flow += std::abs(flow);
  sums.change += std::abs(change);
  if (std::abs(change) > largest_change_) {
    largest_change_ = std::abs(change);
    largest_change_node_ = node;
  }
}

void Outflows::take_step(const Step& step, double relaxation, HydraulicState& state, FlowSums& sums) {
  largest_change_ = 0;
  const auto move = [&](Index branch, double& flow) {
    const double change = branch == no_index ? 0 : relaxation * (step.flow[branch] - flow);
    flow += change;
    return change;
  };
  for (const Outlet& emitter : emitters_) {
    const double change = move(emitter.branch, state.emitter_flow[emitter.node]);
    count(emitter.node, state.emitter_flow[emitter.node], change, sums);
  }
  kernels_->step_demands(step.flow.data() + first_branch_, relaxation, demands_, sums);
  for (const std::size_t i : held_consumers_) state.delivered_demand[consumers_[i].node] = demands_.delivered[i];
  for (const Outlet& consumer : idle_consumers_) state.head[consumer.node] = step.head[consumer.vertex];
  for (LeakingJunction& junction : leaks_) {
    const double change = move(junction.branches.from, junction.fixed_area_flow) +
                          move(junction.branches.to, junction.variable_area_flow);
    state.leakage_flow[junction.node] = junction.fixed_area_flow + junction.variable_area_flow;
    count(junction.node, state.leakage_flow[junction.node], change, sums);
  }
}

void Outflows::measure(Imbalance& imbalance) const {
  raise_flow_change(imbalance, largest_change_, largest_change_node_);
  for (std::size_t i = 0; i < consumers_.size(); ++i)
    raise_flow_change(imbalance, std::abs(demands_.change[i]), consumers_[i].node);
}

bool Outflows::settled(const Step& step, const HydraulicState& state) {
  const auto leak_agrees = [&](const LeakingJunction& junction) {
    const double expected = junction.leak.flow(step.head[junction.vertex] - junction.elevation);
    return std::abs(expected - state.leakage_flow[junction.node]) <= outflow_tolerance;
  };
  const auto demand_agrees = [&](const Outlet& consumer) {
    const Index i = consumer.branch - first_branch_;
    if (demands_.full[i] <= 0) return true;
    const double expected =
        demand_at_pressure(*options_, demands_.full[i], step.head[consumer.vertex] - consumer.elevation);
    return std::abs(expected - demands_.delivered[i]) <= outflow_tolerance;
  };
  const auto trickle_agrees = [&](const Store& store) {
    constexpr double level_tolerance = 1e-3;  // ft
    return std::abs(trickle_into(store, state) - store.trickle) * state.storage_law[store.law].gradient <=
           level_tolerance;
  };
  if (!std::ranges::all_of(stores_, trickle_agrees) || !std::ranges::all_of(leaks_, leak_agrees)) return false;
  if (laggard_ < std::ssize(consumers_) && !demand_agrees(consumers_[laggard_])) return false;
  laggard_ = std::ranges::find_if_not(consumers_, demand_agrees) - consumers_.begin();
  return laggard_ == std::ssize(consumers_);
}

void Outflows::publish(HydraulicState& state) const {
  for (const Outlet& emitter : emitters_) state.outflow[emitter.node] = state.full_demand[emitter.node];
  for (const LeakingJunction& junction : leaks_) state.outflow[junction.node] = state.full_demand[junction.node];
  for (std::size_t i = 0; i < consumers_.size(); ++i) {
    state.outflow[consumers_[i].node] = state.delivered_demand[consumers_[i].node] = demands_.delivered[i];
  }
  for (const Outlet& emitter : emitters_) state.outflow[emitter.node] += state.emitter_flow[emitter.node];
  for (const LeakingJunction& junction : leaks_) state.outflow[junction.node] += state.leakage_flow[junction.node];
}

}  // namespace loopflow
