#pragma once

#include <vector>

#include "engine/topology/graph.hpp"

namespace loopflow {

/// Edges whose removal leaves a planar graph with the same components: none if the graph is planar, and otherwise few,
/// though not the fewest, which is NP-hard. Those on the shortest cycles come first.
std::vector<Index> crossing_edges(const Graph& graph);

}  // namespace loopflow
