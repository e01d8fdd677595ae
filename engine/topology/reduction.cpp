#include "engine/topology/reduction.hpp"

namespace loopflow {
namespace {

/// What is left at a vertex. XOR sums give a leaf's one edge, and a chain vertex's other edge, without a search.
struct Remainder {
  Index degree = 0;
  Index edges = 0;
  Index neighbours = 0;

  void toggle(Index edge, Index neighbour, int change) {
    degree += change;
    edges ^= edge;
    neighbours ^= neighbour;
  }
};

}  // namespace

Reduction::Reduction(const Graph& graph, const std::vector<char>& excluded, const std::vector<char>& pinned) {
  std::vector<char> used = excluded;
  std::vector<Remainder> left(graph.vertex_count());
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    if (used[edge] != 0) continue;
    const Edge& ends = graph.edge(edge);
    left[ends.from].toggle(edge, ends.to, 1);
    left[ends.to].toggle(edge, ends.from, 1);
  }

  // Leaves go in rounds, so that neighbours in the list seldom depend on each other.
  std::vector<Index> leaves;
  for (Index vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    if (left[vertex].degree == 1 && pinned[vertex] == 0) leaves.push_back(vertex);
  }
  for (std::size_t next = 0; next < leaves.size(); ++next) {
    const Index leaf = leaves[next];
    const Index edge = left[leaf].edges;
    const Index parent = left[leaf].neighbours;
    dead_ends.emplace_back(edge, graph.edge(edge).from == leaf);
    used[edge] = 1;
    left[parent].toggle(edge, leaf, -1);
    if (left[parent].degree == 1 && pinned[parent] == 0) leaves.push_back(parent);
  }

  const auto stays = [&](Index vertex) { return pinned[vertex] != 0 || left[vertex].degree > 2; };
  chain_arcs.reserve(graph.edge_count() - dead_ends.size());
  for (Index vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    if (!stays(vertex)) continue;
    kept.push_back(vertex);
    for (const Graph::Step& step : graph.steps(vertex)) {
      if (used[step.arc.edge()] != 0) continue;
      chain_arcs.push_back(step.arc);
      for (Index behind = vertex, at = step.target; !stays(at);) {
        const Index edge = left[at].edges ^ chain_arcs.back().edge();
        chain_arcs.emplace_back(edge, graph.edge(edge).from != at);
        const Index ahead = left[at].neighbours ^ behind;
        behind = at;
        at = ahead;
      }
      used[chain_arcs.back().edge()] = 1;
      chain_start.push_back(static_cast<Index>(chain_arcs.size()));
    }
  }
}

}  // namespace loopflow
