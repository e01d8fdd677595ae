#include "engine/study/lanes/lane.hpp"

namespace loopflow {

Lane::Lane(const LanePlan& shared, LaneArrays& own, int index)
    : plan(shared), layout(shared.layout), arrays(own), index_(index) {
  undo_edits();
}

void Lane::edit(LaneArray& array, Index element, double value) {
  float& place = at(array, element);
  edits_.push_back({&place, place});
  place = static_cast<float>(value);
}

void Lane::edit_row(LaneArray& array, Index row, double value) {
  edit(array, row, value);
  if (row >= layout.first_dead_end()) {
    edit(arrays.dead_end_loss_change, row - layout.first_dead_end(), 0);
    arrays.stale_dead_ends.add(row);
  } else if (row >= layout.machine_count) {
    arrays.stale_branches.add(layout.branch_of_row[row]);
  }
}

void Lane::undo_edits() {
  for (; !edits_.empty(); edits_.pop_back()) *edits_.back().place = edits_.back().before;
  const std::vector<double>& heads = plan.base.state.head;
  fixed_heads_.assign(heads.begin() + plan.network.junction_count, heads.end());
}

// A chain's own flow is that of its first row, so what is drawn along it is missing from the later rows, and is asked
// of the vertex at its end.
Index Lane::draw(Index slot, double flow) {
  if (slot < layout.first_row_slot) {
    edit(arrays.demand, slot, at(arrays.demand, slot) + flow);
    return no_index;
  }
  const Index row = slot - layout.first_row_slot;
  if (row >= layout.first_dead_end()) {
    edit_row(arrays.flow, row, at(arrays.flow, row) + flow);
  } else if (layout.node_of_slot[slot] != no_index) {
    edit_row(arrays.flow, row + 1, at(arrays.flow, row + 1) - flow);
  }
  return layout.supplier(slot);
}

void Lane::block(Index row, double flow) {
  const Index branch = layout.branch_of_row[row];
  edit(arrays.blocked, branch, 1);
  at(arrays.flow_change, branch) = static_cast<float>(flow) - at(arrays.flow, row);
}

void Lane::set_fixed_head(Index node, double head) {
  fixed_heads_[node - plan.network.junction_count] = head;
  at(arrays.head_change, layout.slot_of_node[node]) = static_cast<float>(head - plan.base.state.head[node]);
}

double Lane::head(Index node) const {
  if (!plan.network.is_junction(node)) return fixed_heads_[node - plan.network.junction_count];
  return plan.base.state.head[node] + at(arrays.head_change, layout.slot_of_node[node]);
}

double Lane::outflow(Index node, double demand) const {
  double fixed = demand;
  double total = 0;
  for (Index index = plan.first_outlet[node]; index < plan.first_outlet[node + 1]; ++index) {
    if (plan.outlets[index].kind == OutflowKind::demand) fixed = std::min(demand, 0.0);
    total += at(arrays.outlet_flow, index);
  }
  return total + fixed;
}

}  // namespace loopflow
