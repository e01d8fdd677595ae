#pragma once

#include <vector>

#include "engine/model/state.hpp"

namespace loopflow {

/// One solved step as quality and output see it: in single precision, as the hydraulics file stores it, so that results
/// are the same whether they follow a live simulation or a saved one. Units are the engine's.
class HydraulicSnapshot {
 public:
  HydraulicSnapshot() = default;
  explicit HydraulicSnapshot(const Network& network);

  /// Takes everything but `duration`.
  void capture(const HydraulicState& state);
  /// Puts back what a snapshot keeps: time, heads, outflows, flows, statuses, settings and, from the heads, volumes.
  void restore(const Network& network, HydraulicState& state) const;

  Seconds time = 0;
  /// Until the next step; 0 for the last.
  Seconds duration = 0;
  std::vector<float> outflow;
  std::vector<float> head;
  std::vector<float> flow;  ///< 0 in a closed link
  std::vector<LinkStatus> status;
  /// As in the state, but a pipe's roughness and a GPV's curve number as well.
  std::vector<float> setting;

 private:
  std::vector<Index> adjustable_links_;
};

}  // namespace loopflow
