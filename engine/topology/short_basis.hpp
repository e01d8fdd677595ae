#pragma once

#include <optional>

#include "engine/topology/cycle_basis.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {

/// A short loop for each chord, through the other edges and the chords closed before it. Those edges must join its
/// ends.
CycleBasis close_chords(const Graph& graph, const std::vector<Index>& chords);

/// A basis of small total length, found in nearly linear time on street networks.
CycleBasis short_basis(const Graph& graph, const SpanningTree& tree);

/// The same, unless its overlap is more than `most_overlap`. It gives up after work in proportion to that and the
/// graph.
std::optional<CycleBasis> short_basis_within(const Graph& graph, const SpanningTree& tree, std::int64_t most_overlap);

/// The pairs of loops, a loop and itself included, summed over the edges that they share: the terms of one triangle of
/// A' G A.
std::int64_t overlap_of(const CycleBasis& basis, Index edge_count);

}  // namespace loopflow
