#include "engine/topology/spanning_tree.hpp"

#include <utility>

namespace loopflow {

SpanningTree::SpanningTree(const Graph& graph, const std::vector<bool>& avoided)
    : arc_from_parent(graph.vertex_count()), depth(graph.vertex_count(), no_index) {
  order.reserve(graph.vertex_count());
  std::vector<char> seen(graph.edge_count());
  std::vector<Arc> postponed;
  std::vector<Index> avoided_chords;
  const auto take = [&](Arc arc, Index from, Index to, std::vector<Index>& leftover) {
    if (depth[to] != no_index) return leftover.push_back(arc.edge());
    depth[to] = depth[from] + 1;
    arc_from_parent[to] = arc;
    order.push_back(to);
  };

  std::size_t next = 0;
  std::size_t next_postponed = 0;
  for (Index root = 0; root < graph.vertex_count(); ++root) {
    if (depth[root] != no_index) continue;
    depth[root] = 0;
    order.push_back(root);
    while (next < order.size() || next_postponed < postponed.size()) {
      if (next == order.size()) {
        const Arc arc = postponed[next_postponed++];
        take(arc, graph.source(arc), graph.target(arc), avoided_chords);
        continue;
      }
      const Index vertex = order[next++];
      for (const Graph::Step& step : graph.steps(vertex)) {
        if (std::exchange(seen[step.arc.edge()], 1) != 0) continue;
        if (!avoided.empty() && avoided[step.arc.edge()]) {
          postponed.push_back(step.arc);
        } else {
          take(step.arc, vertex, step.target, chords);
        }
      }
    }
  }
  chords.insert(chords.end(), avoided_chords.begin(), avoided_chords.end());
}

}  // namespace loopflow
