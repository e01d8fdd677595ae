#include "engine/topology/cycle_basis.hpp"

#include <algorithm>

#include "engine/topology/bounded_basis.hpp"
#include "engine/topology/face_basis.hpp"
#include "engine/topology/short_basis.hpp"

namespace loopflow {

CycleBasis tree_loops(const Graph& graph, const SpanningTree& tree, const std::vector<Index>& chords) {
  CycleBasis basis;
  std::vector<Arc> loop;
  for (const Index chord : chords) {
    loop.assign(1, Arc(chord, false));
    Index ahead = graph.edge(chord).to;
    Index behind = graph.edge(chord).from;
    while (ahead != behind) {
      if (tree.depth[ahead] >= tree.depth[behind]) {
        loop.push_back(tree.arc_from_parent[ahead].opposite());
        ahead = graph.target(loop.back());
      } else {
        loop.push_back(tree.arc_from_parent[behind]);
        behind = graph.source(loop.back());
      }
    }
    basis.add(loop);
  }
  return basis;
}

std::size_t CycleBasis::longest_length() const {
  std::size_t longest = 0;
  for (Index index = 0; index < size(); ++index) longest = std::max(longest, loop(index).size());
  return longest;
}

CycleBasis CycleBasis::transposed(Index edge_count) const {
  CycleBasis rows;
  rows.first_.assign(edge_count + 1, 0);
  rows.arcs_.resize(arcs_.size());
  for (const Arc arc : arcs_) ++rows.first_[arc.edge()];
  std::partial_sum(rows.first_.begin(), rows.first_.end(), rows.first_.begin());
  for (Index index = size() - 1; index >= 0; --index) {
    for (const Arc arc : loop(index)) rows.arcs_[--rows.first_[arc.edge()]] = Arc(index, arc.reversed());
  }
  return rows;
}

CycleBasis build_basis(const GroundedGraph& grounded, BasisKind kind) {
  if (kind == BasisKind::face) return face_basis(grounded).loops;
  const SpanningTree tree(grounded.graph, grounded.switchable);
  if (kind == BasisKind::fundamental) return tree_loops(grounded.graph, tree, tree.chords);
  return within_length_bound(grounded.graph, short_basis(grounded.graph, tree));
}

}  // namespace loopflow
