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

  /// Notes that a row's law or flow is no longer the base case's.
  void touch(const LaneLayout& layout, Index row);
  /// The branches of such rows, each once. It starts a new list.
  std::vector<Index> take_touched();

 private:
  void set_conduit(Lane& lane, Index link, const Conduit& conduit);
  bool set_emitter(Lane& lane, Index node, double coefficient);
  void set_demand(Lane& lane, Index node, double demand);
  void pass_on_demands(Lane& lane);
  bool shut(Lane& lane, LaneDevices& devices, Index link, std::vector<Index>& gaps);
  void tie_down(Lane& lane, LaneDevices& devices, Index node);

  std::vector<char> is_touched_;
  std::vector<Index> touched_;
  /// By slot: the change of demand that is still to be passed on, and whether the slot is in `drawing_`.
  std::vector<double> drawn_;
  std::vector<char> is_drawing_;
  /// Each after the slot that supplies it.
  std::vector<Index> drawing_;
};

}  // namespace loopflow
