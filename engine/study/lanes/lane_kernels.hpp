#pragma once

// The loops over a whole network, with one case in each lane of a vector. No lane ever reads another, so a case's
// result does not depend on its neighbours.

#include "engine/study/lanes/lane_arrays.hpp"
#include "engine/study/lanes/lane_plan.hpp"

namespace loopflow {

/// How far each lane is from a solution, and where it is worst off.
struct Survey {
  /// Of the branches' head loss errors, in ft.
  PerLane largest_error;
  PerLane error_sum;
  /// Sums over the outlets, in ft3/s: of their errors, their flows, and their changes from the base case.
  PerLane outlet_error;
  PerLane outlet_flow;
  PerLane outlet_change;
  /// Among the vertices.
  PerLane largest_head_change;
  /// See LanePlan::offset.
  PerLane lowest;
  PerLane lowest_slot;
  /// See LanePlan::forward_use.
  PerLane most_used;
  PerLane most_used_row;
};

struct LaneKernels {
  int width;
  /// The loss and gradient of each of the plan's rows.
  void (*base_laws)(const LanePlan& plan, float* loss, float* gradient);
  /// Sets the iterate and the laws back to the base case's in the lanes with a mark that is not 0.
  void (*restart)(const LanePlan& plan, const PerLane& marks, LaneArrays& lanes);
  /// The laws of whole branches, given as a range of rows, and the heads along them.
  void (*evaluate)(const LanePlan& plan, Index first_row, Index end_row, LaneArrays& lanes);
  /// The laws of those that are stale, and the heads along all.
  void (*evaluate_dead_ends)(const LanePlan& plan, LaneArrays& lanes);
  void (*survey)(const LanePlan& plan, const LaneArrays& lanes, Survey& survey);
  /// Assembles and factorises the step's matrix, and puts its right-hand side in `step`.
  void (*factorise)(const LanePlan& plan, LaneArrays& lanes);
  void (*solve)(const LanePlan& plan, const LaneArrays& lanes, LaneArray& values);
  /// Takes the step, with so much more fire flow.
  void (*advance)(const LanePlan& plan, const PerLane& fire_flow, LaneArrays& lanes);
};

/// For the instruction set of `best_kernels`.
const LaneKernels& lane_kernels();

}  // namespace loopflow
