#pragma once

#include <vector>

#include "engine/study/lanes/lane_devices.hpp"

namespace loopflow {

/// Writes variations into lanes that stand at the base case. The lanes of a thread share one.
class LaneLoader {
 public:
  explicit LaneLoader(const LaneLayout& layout);

  /// Returns false if the plan cannot express the variation. `gaps` gets the rows within chains that are shut.
  bool load(const Variation& variation, Lane& lane, LaneDevices& devices, std::vector<Index>& gaps);

 private:
  void set_demand(Lane& lane, Index node, double demand);
  void pass_on_demands(Lane& lane);

  /// By slot: the change of demand that is still to be passed on, and whether the slot is in `drawing_`.
  std::vector<double> drawn_;
  std::vector<char> is_drawing_;
  /// Each after the slot that supplies it.
  std::vector<Index> drawing_;
};

}  // namespace loopflow
