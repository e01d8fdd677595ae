#pragma once

// How far flows are from the solution. A linear iteration with rate r is still r / (1 - r) steps away, and r, which is
// often above 0.999, does not show in the steps until the faster modes have died out. So the error is estimated by the
// step that Newton's method would take, which is right to second order. That step is never applied.

#include <optional>

#include "engine/solver/methods/flow_graph.hpp"
#include "engine/solver/newton/loop_system.hpp"

namespace loopflow {

/// The total difference of two sets of flows relative to the total of the second, as the model's ACCURACY means it.
double relative_difference(const std::vector<double>& from, const std::vector<double>& to, double accuracy);

/// The largest head error of a link at `flow`, and the largest change from `before`.
Imbalance measure_imbalance(const FlowGraph& graph, const std::vector<double>& before, const std::vector<double>& flow);

Linearisation linearise(const FlowGraph& graph, const std::vector<double>& flow);

/// Takes Newton's steps on a flow graph, which must outlive it.
class NewtonProbe {
 public:
  explicit NewtonProbe(const FlowGraph& graph);

  /// The flows after one step, or nothing if the Jacobian is singular.
  std::optional<std::vector<double>> step_from(const std::vector<double>& flow);
  /// Whether the estimated error meets the model's accuracy and every equation holds. If so, continuity is made exact.
  bool accept(std::vector<double>& flow);

 private:
  const FlowGraph* graph_;
  LoopSystem system_;
};

}  // namespace loopflow
