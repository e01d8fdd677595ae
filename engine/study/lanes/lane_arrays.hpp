#pragma once

#include <array>
#include <utility>
#include <vector>

#include "engine/solver/newton/kernels.hpp"

namespace loopflow {

struct LanePlan;

constexpr int most_lanes = 16;

/// For each element, the values of all lanes side by side.
using LaneArray = std::vector<float, CacheAlignedAllocator<float>>;
/// One value for each lane.
using PerLane = std::array<float, most_lanes>;

/// Rows or branches whose laws must be evaluated again, each once.
class StaleList {
 public:
  explicit StaleList(std::size_t count) : is_listed_(count) {}

  void add(Index index) {
    if (std::exchange(is_listed_[index], 1) == 0) listed_.push_back(index);
  }
  const std::vector<Index>& listed() const { return listed_; }
  void clear() {
    for (const Index index : listed_) is_listed_[index] = 0;
    listed_.clear();
  }

 private:
  std::vector<char> is_listed_;
  std::vector<Index> listed_;
};

/// The state of one thread's cases. Heads and flows are kept as changes from the base case, which is why single
/// precision is enough.
struct LaneArrays {
  /// Every lane starts as the base case.
  LaneArrays(const LanePlan& plan, int lanes);

  int width;

  // What a case may edit. The plan has those of the same name.
  LaneArray resistance;
  LaneArray minor_resistance;
  LaneArray roughness_term;
  LaneArray viscous_flow;
  /// By row: its flow while its branch's does not change.
  LaneArray flow;
  LaneArray blocked;
  LaneArray offset;
  /// By vertex: the change in what it must supply, and a conductance to the ground that holds one that is cut off.
  LaneArray demand;
  LaneArray tie;
  LaneArray outlet_coefficient;
  LaneArray outlet_limit;
  /// By machine: the share of its conductance with which the head at each end acts on its flow.
  LaneArray from_share;
  LaneArray to_share;

  // The iterate.
  /// By slot.
  LaneArray head_change;
  /// By branch.
  LaneArray flow_change;
  /// It may lie beyond the outlet's bounds.
  LaneArray outlet_flow;

  // The laws at the iterate.
  /// By branch.
  LaneArray loss_change;
  LaneArray gradient;
  /// From the first dead end on. No step moves their flows, so they are evaluated only where a case has edited them.
  LaneArray dead_end_loss_change;
  /// Under fire limits only.
  LaneArray row_gradient;
  StaleList stale_branches;
  StaleList stale_dead_ends;

  // The step. A branch's or outlet's flow moves by its push, plus its conductance times the step of the heads.
  LaneArray conductance;
  LaneArray push;
  LaneArray outlet_conductance;
  LaneArray outlet_pushed_flow;
  LaneArray rates;
  /// By vertex: first the water in excess there, then the step of its head.
  LaneArray step;
  /// The same for each ft3/s more of a fire flow.
  LaneArray fire_step;

  PerLane largest_push{};
  /// Less than 1 if the step was too long to take whole.
  PerLane share_taken{};
};

}  // namespace loopflow
