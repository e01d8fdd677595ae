#pragma once

#include <optional>
#include <vector>

#include "engine/convergence/obstacle.hpp"
#include "engine/solver/methods/flow_graph.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {

/// Tells whether the statuses of a flow graph stay as they are for all flows near given ones.
class StatusGuard {
 public:
  /// `state` is the one that the graph was made from. The graph must outlive the guard.
  StatusGuard(const FlowGraph& graph, HydraulicState state);

  /// A link that may switch if each branch's flow and loss move by up to so much either way.
  std::optional<Obstacle> find_switch(const std::vector<double>& flow, const std::vector<double>& flow_reach,
                                      const std::vector<double>& loss_reach) const;

 private:
  const FlowGraph& graph_;
  HydraulicState state_;
  StatusRules rules_;
};

}  // namespace loopflow
