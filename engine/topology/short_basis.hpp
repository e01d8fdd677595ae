#pragma once

#include "engine/topology/cycle_basis.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {

/// A basis of small total length, found in nearly linear time on street networks.
CycleBasis short_basis(const Graph& graph, const SpanningTree& tree);

}  // namespace loopflow
