#pragma once

#include <vector>

#include "engine/topology/graph.hpp"

namespace loopflow {

/// A graph split into dead ends, whose flows follow from the demands, and series chains, which each carry one unknown.
struct Reduction {
  /// Edges marked in `excluded` take no part, and their ends must be `pinned`. Pinned vertices stay, as do those at
  /// which three or more chains meet. Every component needs a pinned vertex.
  Reduction(const Graph& graph, const std::vector<char>& excluded, const std::vector<char>& pinned);

  Index chain_count() const { return static_cast<Index>(chain_start.size()) - 1; }
  std::span<const Arc> chain(Index index) const {
    return {chain_arcs.data() + chain_start[index], chain_arcs.data() + chain_start[index + 1]};
  }

  /// Arcs that point away from the loops, each before the one that feeds it.
  std::vector<Arc> dead_ends;
  /// Each chain's arcs from its first vertex to its last.
  std::vector<Arc> chain_arcs;
  std::vector<Index> chain_start{0};
  /// The vertices that stay, in rising order.
  std::vector<Index> kept;
};

}  // namespace loopflow
