#pragma once

#include <variant>

#include "engine/convergence/obstacle.hpp"
#include "engine/solver/methods/flow_graph.hpp"

namespace loopflow {

/// A Lipschitz constant of a branch's gradient for flows from `low` to `high`, in ft per (ft3/s)^2, or why it has none.
/// For the paper's law, mu q|q|, it is 2 mu.
std::variant<double, ObstacleKind> curvature_bound(const FlowGraph& graph, Index branch, double low, double high);

}  // namespace loopflow
