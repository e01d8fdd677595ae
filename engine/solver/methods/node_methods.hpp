#pragma once

#include <memory>

#include "engine/solver/methods/correction.hpp"

namespace loopflow {

/// NR-node or HC-node, for a graph of pipes only.
std::unique_ptr<Corrector> make_node_method(const FlowGraph& graph, const SolverSettings& settings);

}  // namespace loopflow
