#pragma once

#include <span>
#include <vector>

#include "engine/study/cases/service.hpp"
#include "engine/study/lanes/lane_arrays.hpp"
#include "engine/study/lanes/lane_plan.hpp"

namespace loopflow {

/// One lane of the arrays, seen as a network.
class Lane {
 public:
  Lane(const LanePlan& shared, LaneArrays& own, int index);

  float& at(LaneArray& array, Index element) const { return array[std::size_t{1} * element * arrays.width + index_]; }
  int index() const { return index_; }
  float of(const PerLane& values) const { return values[index_]; }
  /// Changes what `LaneKernels::restart` does not set back.
  void edit(LaneArray& array, Index element, double value);
  void undo_edits();
  /// Changes a row's flow or a member of its conduit.
  void edit_row(LaneArray& array, Index row, double value);

  /// Adds to the demand at a slot, and to the flow of the one row that this changes. Returns the slot that has to
  /// supply it in turn, or `no_index` at a vertex.
  Index draw(Index slot, double flow);
  /// Holds a row's branch so that the row has this flow.
  void block(Index row, double flow = 0);
  bool is_blocked(Index branch) const { return branch < layout.branch_count() && at(arrays.blocked, branch) != 0; }
  void set_fixed_head(Index node, double head);

  double head(Index node) const;
  double pressure(Index node) const { return head(node) - plan.network.nodes[node].elevation; }
  double row_flow(Index row) const { return at(arrays.flow, row) + at(arrays.flow_change, layout.branch_of_row[row]); }
  double flow(Index link) const { return layout.row_of_link[link].orient(row_flow(layout.row_of_link[link].edge())); }
  /// All that leaves the network at a junction that has this full demand.
  double outflow(Index node, double demand) const;

  /// Visits the consumers that have outlets. The others get their full demands.
  template <class Visit>
  void for_each_outlet_consumer(Visit visit) const {
    for (Index index = 0; index < std::ssize(plan.outlets); ++index) {
      const Outlet& outlet = plan.outlets[index];
      const float demand = at(arrays.outlet_limit, index);
      if (outlet.kind != OutflowKind::demand || demand <= 0) continue;
      const double above_minimum = outlet.pressure + at(arrays.head_change, outlet.slot);
      visit(Consumer{layout.node_of_slot[outlet.slot], demand - std::clamp(at(arrays.outlet_flow, index), 0.0F, demand),
                     above_minimum + plan.network.hydraulics.minimum_pressure});
    }
  }

  const LanePlan& plan;
  const LaneLayout& layout;
  LaneArrays& arrays;

 private:
  struct Edit {
    float* place;
    float before;
  };

  int index_;
  std::vector<Edit> edits_;
  /// Exact, since the rules compare them with the tanks' limits.
  std::vector<double> fixed_heads_;
};

}  // namespace loopflow
