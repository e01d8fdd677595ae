// With dead ends removed and each series chain seen as one edge, every vertex has three edges or more, so a
// breadth-first search from any of them closes a cycle of at most 2 log2(n) chains. That cycle joins the basis and its
// longest chain leaves the graph. Each cycle is thus at most 2 log2(n) times as long as what it removes, and is
// independent of all later ones.

#include "engine/topology/bounded_basis.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow {
namespace {

class CyclePeeler {
 public:
  explicit CyclePeeler(const Graph& graph)
      : graph_(graph), present_(graph.edge_count(), true), degree_(graph.vertex_count()), visits_(degree_.size()) {
    for (Index vertex = 0; vertex < graph.vertex_count(); ++vertex) degree_[vertex] = graph.degree(vertex);
    for (Index vertex = 0; vertex < graph.vertex_count(); ++vertex) trim_dead_end(vertex);
  }

  CycleBasis basis() {
    CycleBasis basis;
    for (Index vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
      while (degree_[vertex] > 2) peel(vertex, basis);
    }
    // What remains is separate rings.
    for (Index vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
      if (degree_[vertex] == 2) peel(vertex, basis);
    }
    return basis;
  }

 private:
  using Chain = std::vector<Arc>;

  struct Visit {
    Index search = no_index;
    Index depth = 0;
    /// Back towards the root.
    Arc back;
  };

  void remove(Index edge) {
    present_[edge] = false;
    --degree_[graph_.edge(edge).from];
    --degree_[graph_.edge(edge).to];
  }

  Arc arc_from(Index vertex, Index other_than) const {
    const auto steps = graph_.steps(vertex);
    const auto usable = [&](const Graph::Step& step) {
      return present_[step.arc.edge()] && step.arc.edge() != other_than;
    };
    return std::find_if(steps.begin(), steps.end(), usable)->arc;
  }

  void trim_dead_end(Index vertex) {
    while (degree_[vertex] == 1) {
      const Arc arc = arc_from(vertex, no_index);
      remove(arc.edge());
      vertex = graph_.target(arc);
    }
  }

  Chain chain_from(Arc first) const {
    Chain chain{first};
    for (Index at = graph_.target(first); degree_[at] == 2 && at != graph_.source(first);) {
      chain.push_back(arc_from(at, chain.back().edge()));
      at = graph_.target(chain.back());
    }
    return chain;
  }

  /// The first chain that a search from `root` finds to lead where it has already been.
  Chain closing_chain(Index root, Index search) {
    std::vector<Index> reached{root};
    visits_[root] = {.search = search};
    for (std::size_t next = 0;; ++next) {
      const Visit here = visits_[reached[next]];
      for (const Graph::Step& step : graph_.steps(reached[next])) {
        if (!present_[step.arc.edge()] || step.arc == here.back) continue;
        Chain chain = chain_from(step.arc);
        const Index end = graph_.target(chain.back());
        if (visits_[end].search == search) return chain;
        visits_[end] = {search, here.depth + 1, chain.back().opposite()};
        reached.push_back(end);
      }
    }
  }

  void peel(Index root, CycleBasis& basis) {
    Chain longest = closing_chain(root, basis.size());
    std::vector<Arc> loop = longest;
    Index tail = graph_.source(loop.front());
    Index head = graph_.target(loop.back());
    while (head != tail) {
      const bool from_head = visits_[head].depth >= visits_[tail].depth;
      Index& end = from_head ? head : tail;
      Chain chain = chain_from(visits_[end].back);
      for (const Arc arc : chain) loop.push_back(from_head ? arc : arc.opposite());
      end = graph_.target(chain.back());
      if (chain.size() > longest.size()) longest = std::move(chain);
    }
    basis.add(loop);
    for (const Arc arc : longest) remove(arc.edge());
    trim_dead_end(graph_.source(longest.front()));
    trim_dead_end(graph_.target(longest.back()));
  }

  const Graph& graph_;
  std::vector<bool> present_;
  std::vector<Index> degree_;
  std::vector<Visit> visits_;
};

}  // namespace

double basis_length_bound(const Graph& graph) {
  return graph.edge_count() * std::max(1.0, 2 * std::log2(graph.vertex_count()));
}

CycleBasis rizzi_basis(const Graph& graph) { return CyclePeeler(graph).basis(); }

CycleBasis within_length_bound(const Graph& graph, CycleBasis basis) {
  if (static_cast<double>(basis.total_length()) <= basis_length_bound(graph)) return basis;
  return rizzi_basis(graph);
}

}  // namespace loopflow
