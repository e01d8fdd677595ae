#include "engine/study/lanes/lane_plan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/model/geometry.hpp"
#include "engine/study/lanes/lane_kernels.hpp"

namespace loopflow {
namespace {

bool has_demand_outlet(const Network& network, const HydraulicState& base, Index node, Detail detail) {
  constexpr double comfortable_margin = 3;  // ft
  const HydraulicOptions& options = network.hydraulics;
  if (options.demand_model != DemandModel::pressure_driven) return false;
  if (detail == Detail::junctions) return true;
  const double margin = base.head[node] - network.nodes[node].elevation - options.required_pressure;
  return base.full_demand[node] > 0 && (detail == Detail::consumers || margin < comfortable_margin);
}

Roles lane_roles(const Network& network, const HydraulicState& base, Detail detail) {
  Roles roles(network, base, true);
  std::erase_if(roles.outflows, [](const Outflow& outflow) { return outflow.kind == OutflowKind::demand; });
  // The reduction needs a vertex in every island.
  DisjointSets parts(network.node_count());
  for (const Link& link : network.links) parts.join(link.from, link.to);
  for (Index node = 0; node < network.junction_count; ++node) {
    if (has_demand_outlet(network, base, node, detail)) roles.outflows.push_back({node, OutflowKind::demand});
    if (detail == Detail::junctions && network.nodes[node].emitter <= 0) roles.outflows.push_back({node});
    if (parts.find(node) == node) roles.outflows.push_back({node, OutflowKind::anchor});
  }
  std::ranges::stable_sort(roles.outflows, {}, &Outflow::node);
  return roles;
}

Outlet base_outlet(const LanePlan& plan, const Outflow& outflow) {
  constexpr double fixed_area_exponent = 0.5;
  constexpr double variable_area_exponent = 1.5;
  const HydraulicOptions& options = plan.network.hydraulics;
  double pressure = plan.base_pressure(outflow.node);
  double coefficient = plan.base.reach.reaches(outflow.node) ? outflow.coefficient : 0;
  double limit = coefficient > 0 ? lane_infinity : 0;
  double exponent = outflow.kind == OutflowKind::fixed_area_leak ? fixed_area_exponent : variable_area_exponent;
  if (outflow.kind == OutflowKind::emitter) exponent = options.emitter_exponent;
  if (outflow.kind == OutflowKind::demand) {
    pressure -= options.minimum_pressure;
    limit = std::max(plan.base.state.full_demand[outflow.node], 0.0);
    coefficient = demand_coefficient(options, limit);
    exponent = options.pressure_exponent;
  }
  const bool flows_back = outflow.kind == OutflowKind::emitter && options.allows_backflow();
  const double size = std::min(coefficient * std::pow(std::abs(pressure), exponent), limit);
  const double flow = pressure > 0 ? size : flows_back ? -size : 0;
  return {plan.layout.slot_of_node[outflow.node],
          outflow.kind,
          flows_back,
          static_cast<float>(exponent),
          static_cast<float>(coefficient),
          static_cast<float>(limit),
          static_cast<float>(pressure),
          static_cast<float>(flow)};
}

}  // namespace

bool suits_lanes(const Network& network, const SteadyCase& base) {
  // Each thread's lanes take some 700 bytes for each link.
  constexpr Index most_links = 300'000;
  return is_reliable(base.outcome) && !base.has_surplus && network.link_count() <= most_links;
}

double demand_coefficient(const HydraulicOptions& options, double demand) {
  return demand / std::pow(options.required_pressure - options.minimum_pressure, options.pressure_exponent);
}

LanePlan::LanePlan(const Network& model, const SteadyCase& base_case, const LaneAims& study_aims, Detail detail)
    : network(model),
      base(base_case),
      aims(study_aims),
      roles(lane_roles(model, base_case.state, detail)),
      layout(model, roles),
      rules(model) {
  for (Index row = 0; row < layout.machine_count; ++row) machine_laws.emplace_back(network, layout.link_of_row[row]);
  add_outlets();
  add_rows();
  add_base_losses();
  choose_watched_nodes();
}

void LanePlan::add_outlets() {
  first_outlet.resize(network.nodes.size() + 1);
  for (const Outflow& outflow : roles.outflows) {
    if (outflow.kind == OutflowKind::anchor) continue;
    outlets.push_back(base_outlet(*this, outflow));
    ++first_outlet[outflow.node + 1];
  }
  std::partial_sum(first_outlet.begin(), first_outlet.end(), first_outlet.begin());
}

void LanePlan::add_rows() {
  const std::size_t padded = layout.row_count() + most_lanes;
  for (std::vector<float>* values : {&resistance, &minor_resistance, &roughness_term, &flow, &drop})
    values->resize(padded);
  viscous_flow.resize(padded, 1);
  const bool limits_velocity = aims.fire && std::isfinite(aims.fire->velocity);
  if (limits_velocity) forward_use = backward_use = std::vector<float>(padded);
  for (Index link = 0; link < network.link_count(); ++link) {
    const Arc arc = layout.row_of_link[link];
    const Index row = arc.edge();
    const Conduit& conduit = roles.conduits[link];
    resistance[row] = conduit.resistance;
    minor_resistance[row] = conduit.minor_resistance;
    roughness_term[row] = conduit.roughness_term;
    viscous_flow[row] = conduit.viscous_flow;
    flow[row] = arc.orient(base.state.flow[link]);
    if (!limits_velocity || !is_pipe(network.links[link].type) || is_hair_thin(conduit)) continue;
    const double most = aims.fire->velocity * circle_area(network.links[link].diameter);
    if (std::abs(flow[row]) >= most) continue;
    forward_use[row] = 1 / (most - flow[row]);
    backward_use[row] = 1 / (-most - flow[row]);
  }
}

// With the lanes' own laws, so that the base case balances in them to the last bit.
void LanePlan::add_base_losses() {
  std::vector<float> row_gradient(drop.size());
  lane_kernels().base_laws(*this, drop.data(), row_gradient.data());
  gradient.resize(layout.branch_count());
  for (Index row = 0; row < layout.first_dead_end(); ++row) gradient[layout.branch_of_row[row]] += row_gradient[row];

  blocked.resize(layout.branch_count());
  for (Index row = 0; row < layout.device_count; ++row) {
    const Index link = layout.link_of_row[row];
    const bool is_open = !is_closed(base.state.status[link]);
    const bool strains = is_open && network.links[link].pump && base.state.setting[link] > 0 &&
                         machine_laws[row].loss(base.state).gradient >= closed_gradient;
    is_choked.push_back(static_cast<char>(strains || is_hair_thin(roles.conduits[link])));
    const bool passes = is_open && is_choked.back() == 0;
    blocked[row] = passes ? 0 : 1;
    if (!passes || row < layout.machine_count) drop[row] = head_across(network, base.state, link);
  }
}

void LanePlan::choose_watched_nodes() {
  offset.assign(layout.slot_count(), lane_infinity);
  weight.assign(layout.slot_count(), 1);
  for (Index node = 0; node < network.junction_count; ++node) {
    const auto is_demand = [](const Outlet& outlet) { return outlet.kind == OutflowKind::demand; };
    if (base.state.full_demand[node] <= 0 || std::ranges::any_of(outlets_at(node), is_demand)) continue;
    const Index slot = layout.slot_of_node[node];
    if (!aims.fire) {
      offset[slot] = base_pressure(node);
    } else if (const double margin = margin_above(aims.fire->system_pressure, base_pressure(node));
               margin > 0 && std::isfinite(margin)) {
      offset[slot] = margin;
      weight[slot] = 1 / offset[slot];
    }
  }
}

}  // namespace loopflow
