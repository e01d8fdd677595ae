#pragma once

#include "engine/topology/cycle_basis.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {

/// A short loop for each chord, through the other edges and the chords closed before it. Those edges must join its
/// ends.
CycleBasis close_chords(const Graph& graph, const std::vector<Index>& chords);

/// A basis of small total length, found in nearly linear time on street networks.
CycleBasis short_basis(const Graph& graph, const SpanningTree& tree);

}  // namespace loopflow
