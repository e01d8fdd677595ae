#pragma once

// The project's one use of Boost.Graph, which is slow to compile. Parallel edges are allowed, self-loops are not.

#include <span>
#include <vector>

#include "engine/topology/graph.hpp"

namespace loopflow {

bool is_planar(Index vertex_count, std::span<const Edge> edges);

/// For each vertex of a planar graph, the arcs that leave it, in their order round it in a drawing without crossings.
std::vector<std::vector<Arc>> planar_embedding(Index vertex_count, std::span<const Edge> edges);

/// For each edge, the number of its biconnected component. The numbers are below the count of edges.
std::vector<Index> biconnected_blocks(Index vertex_count, std::span<const Edge> edges);

}  // namespace loopflow
