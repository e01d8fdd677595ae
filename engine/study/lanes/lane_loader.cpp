#include "engine/study/lanes/lane_loader.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace loopflow {
namespace {

/// Keeps the share that it delivers, as a first guess.
void resize_outlet(Lane& lane, Index index, double coefficient, double limit) {
  const Outlet& base = lane.plan.outlets[index];
  float& flow = lane.at(lane.arrays.outlet_flow, index);
  if (base.flow < base.limit) {
    flow = static_cast<float>(base.flow * coefficient / base.coefficient);
  } else {
    flow = static_cast<float>(base.kind == OutflowKind::demand ? limit : coefficient);
  }
  lane.edit(lane.arrays.outlet_coefficient, index, coefficient);
  lane.edit(lane.arrays.outlet_limit, index, limit);
}

Index outlet_of_kind(const LanePlan& plan, Index node, OutflowKind kind) {
  for (Index index = plan.first_outlet[node]; index < plan.first_outlet[node + 1]; ++index) {
    if (plan.outlets[index].kind == kind) return index;
  }
  return no_index;
}

void edit_conduit(Lane& lane, Index link, const Conduit& conduit) {
  const Index row = lane.layout.row_of_link[link].edge();
  lane.edit_row(lane.arrays.resistance, row, conduit.resistance);
  lane.edit_row(lane.arrays.minor_resistance, row, conduit.minor_resistance);
  if (lane.arrays.viscous_flow.empty()) return;
  lane.edit_row(lane.arrays.roughness_term, row, conduit.roughness_term);
  lane.edit_row(lane.arrays.viscous_flow, row, conduit.viscous_flow);
}

bool edit_emitter(Lane& lane, Index node, double coefficient) {
  const Index index = outlet_of_kind(lane.plan, node, OutflowKind::emitter);
  if (index != no_index) resize_outlet(lane, index, coefficient, coefficient > 0 ? lane_infinity : 0);
  return index != no_index;
}

// A dead end, or a chain that is shut in another place, has no say in its flow. That must be zero already, which it is
// unless a negative demand lies beyond.
bool shut_link(Lane& lane, LaneDevices& devices, Index link, std::vector<Index>& gaps) {
  constexpr double rounding = 1e-5;
  const LaneLayout& layout = lane.layout;
  const Index row = layout.row_of_link[link].edge();
  if (layout.is_device(link)) {
    devices.shut(row);
  } else if (row >= layout.first_dead_end() || lane.is_blocked(layout.branch_of_row[row])) {
    return std::abs(lane.row_flow(row)) <= rounding * (1 + std::abs(lane.plan.flow[row]));
  } else {
    lane.block(row);
    gaps.push_back(row);
  }
  return true;
}

void tie_down(Lane& lane, LaneDevices& devices, Index node) {
  constexpr double firm_tie = 1e6;
  const LanePlan& plan = lane.plan;
  const Index slot = lane.layout.slot_of_node[node];
  if (slot >= lane.layout.vertex_count) return;
  lane.edit(lane.arrays.tie, slot, firm_tie);
  for (Index index = plan.first_outlet[node]; index < plan.first_outlet[node + 1]; ++index)
    resize_outlet(lane, index, 0, 0);
  for (const Graph::Step& step : plan.base.reach.graph().steps(node)) {
    const Index row = lane.layout.row_of_link[step.arc.edge()].edge();
    if (row < lane.layout.device_count) {
      devices.shut(row);
    } else if (row < lane.layout.first_dead_end() && !lane.is_blocked(lane.layout.branch_of_row[row])) {
      lane.block(row);
    }
  }
}

}  // namespace

LaneLoader::LaneLoader(const LaneLayout& layout) : drawn_(layout.slot_count()), is_drawing_(layout.slot_count()) {}

bool LaneLoader::load(const Variation& variation, Lane& lane, LaneDevices& devices, std::vector<Index>& gaps) {
  const LaneLayout& layout = lane.layout;
  bool fits = true;
  for (const auto& [node, head] : variation.fixed_heads) lane.set_fixed_head(node, head);
  for (const auto& [node, coefficient] : variation.emitters) fits &= edit_emitter(lane, node, coefficient);
  for (const auto& [node, demand] : variation.demands) set_demand(lane, node, demand);
  for (const Index node : variation.cut_off) set_demand(lane, node, 0);
  pass_on_demands(lane);

  for (const auto& [link, conduit] : variation.conduits) {
    edit_conduit(lane, link, conduit);
    if (layout.is_device(link)) {
      devices.set_hair_thin(layout.row_of_link[link].edge(), is_hair_thin(conduit));
    } else if (is_hair_thin(conduit)) {
      fits &= shut_link(lane, devices, link, gaps);
    }
  }
  for (const auto& [link, status, setting] : variation.modes) {
    if (layout.is_device(link)) {
      devices.set_mode(layout.row_of_link[link].edge(), status, setting);
    } else if (is_closed(status)) {
      fits &= shut_link(lane, devices, link, gaps);
    }
  }
  for (const Index link : variation.shut) fits &= shut_link(lane, devices, link, gaps);
  for (const Index node : variation.cut_off) tie_down(lane, devices, node);
  return fits;
}

void LaneLoader::set_demand(Lane& lane, Index node, double demand) {
  const LanePlan& plan = lane.plan;
  const Index slot = lane.layout.slot_of_node[node];
  const double before = plan.base.state.full_demand[node];
  if (const Index outlet = outlet_of_kind(plan, node, OutflowKind::demand); outlet != no_index) {
    const double limit = std::max(demand, 0.0);
    resize_outlet(lane, outlet, demand_coefficient(plan.network.hydraulics, limit), limit);
    drawn_[slot] += std::min(demand, 0.0) - std::min(before, 0.0);
  } else {
    if ((demand > 0) != (before > 0))
      lane.edit(lane.arrays.offset, slot, demand > 0 ? plan.base_pressure(node) : lane_infinity);
    drawn_[slot] += demand - before;
  }
  if (drawn_[slot] == 0) return;
  const std::size_t known = drawing_.size();
  for (Index next = slot; std::exchange(is_drawing_[next], 1) == 0; next = lane.layout.supplier(next)) {
    drawing_.push_back(next);
    if (next < lane.layout.first_row_slot) break;
  }
  std::reverse(drawing_.begin() + known, drawing_.end());
}

void LaneLoader::pass_on_demands(Lane& lane) {
  for (; !drawing_.empty(); drawing_.pop_back()) {
    const Index slot = drawing_.back();
    const double flow = std::exchange(drawn_[slot], 0);
    is_drawing_[slot] = 0;
    const Index supplier = lane.draw(slot, flow);
    if (supplier != no_index) drawn_[supplier] += flow;
  }
}

}  // namespace loopflow
