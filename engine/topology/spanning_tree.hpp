#pragma once

#include <vector>

#include "engine/topology/graph.hpp"

namespace loopflow {

/// A breadth-first spanning forest. Each tree is rooted at its lowest vertex.
struct SpanningTree {
  /// The forest takes an edge marked in `avoided` only where nothing else reaches a vertex. The marks may be empty.
  SpanningTree(const Graph& graph, const std::vector<bool>& avoided);

  bool is_root(Index vertex) const { return depth[vertex] == 0; }

  /// Every vertex, each after its parent.
  std::vector<Index> order;
  /// The arc from each vertex's parent to it.
  std::vector<Arc> arc_from_parent;
  std::vector<Index> depth;
  /// The edges outside the forest, from the roots outwards, with the avoided ones last.
  std::vector<Index> chords;
};

}  // namespace loopflow
