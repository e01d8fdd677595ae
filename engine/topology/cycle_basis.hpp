#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/topology/graph.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {

enum class BasisKind : std::uint8_t { automatic, face, short_loops, fundamental };

/// The columns of the paper's matrix A. A loop's arcs are in no particular order, and hold no edge twice.
class CycleBasis {
 public:
  Index size() const { return static_cast<Index>(first_.size()) - 1; }
  std::size_t total_length() const { return arcs_.size(); }
  std::size_t longest_length() const;
  std::span<const Arc> loop(Index index) const {
    return {arcs_.data() + first_[index], first_[index + 1] - first_[index]};
  }

  void add(std::span<const Arc> arcs) {
    arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
    first_.push_back(arcs_.size());
  }

  /// The rows of A. Its "loop" e lists the loops that hold edge e, in rising order, as arcs with their signs.
  CycleBasis transposed(Index edge_count) const;

 private:
  std::vector<std::size_t> first_{0};
  std::vector<Arc> arcs_;
};

/// A network with all its tanks and reservoirs merged into vertex 0, the ground.
struct GroundedGraph {
  static constexpr Index ground = 0;

  Graph graph;
  /// For each edge at the ground, which fixed head it meets there: any numbers that tell them apart. Edges between two
  /// fixed heads have one at each end. `no_index` at an end that is not the ground.
  std::vector<Edge> sources;
  /// Edges that may close, and so had better lie on few loops.
  std::vector<bool> switchable;
};

/// For each of these chords, the loop that it closes through the tree.
CycleBasis tree_loops(const Graph& graph, const SpanningTree& tree, const std::vector<Index>& chords);

/// A basis of all cycles, in every component.
CycleBasis build_basis(const GroundedGraph& grounded, BasisKind kind);

}  // namespace loopflow
