// Edges are taken greedily, those on short cycles first, so that a trunk main yields to the streets that it crosses.
// A planarity test costs time in proportion to the graph and each crossing takes several tests to find, so crossings
// are first looked for in small patches, where most of them show, and then in ever larger ones. If the work runs out
// before a patch is the whole graph, the edges between patches count as crossings too.

#include "engine/topology/planar_subgraph.hpp"

#include <algorithm>
#include <cstdint>

#include "engine/topology/planarity.hpp"

namespace loopflow {
namespace {

constexpr std::size_t first_patch_vertices = 64;
constexpr std::size_t patch_growth = 4;
// The limit on the edges of all planarity tests together.
constexpr std::int64_t base_test_work = 1'000'000;
constexpr std::int64_t test_work_per_edge = 8;
/// The arcs that the search for an edge's shortest cycle may follow before it takes that cycle as long.
constexpr int cycle_search_arcs = 256;

/// The length of the shortest cycle through an edge. `depth` is all zero on entry and on return.
Index shortest_cycle_length(const Graph& graph, Index edge, std::vector<Index>& depth) {
  const Edge ends = graph.edge(edge);
  std::vector<Index> reached{ends.from};
  depth[ends.from] = 1;
  int arcs = 0;
  for (std::size_t next = 0; next < reached.size() && depth[ends.to] == 0; ++next) {
    for (const Graph::Step& step : graph.steps(reached[next])) {
      if (++arcs > cycle_search_arcs) break;
      if (step.arc.edge() == edge || depth[step.target] > 0) continue;
      depth[step.target] = depth[reached[next]] + 1;
      reached.push_back(step.target);
    }
  }
  const Index length = depth[ends.to] > 0 ? depth[ends.to] : cycle_search_arcs;
  for (const Index vertex : reached) depth[vertex] = 0;
  return length;
}

/// The edges other than self-loops, by the length of their shortest cycle.
std::vector<Index> edges_by_cycle_length(const Graph& graph) {
  std::vector<Index> order;
  std::vector<Index> length(graph.edge_count());
  std::vector<Index> depth(graph.vertex_count());
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    if (graph.edge(edge).from == graph.edge(edge).to) continue;
    length[edge] = shortest_cycle_length(graph, edge, depth);
    order.push_back(edge);
  }
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return length[a] < length[b]; });
  return order;
}

class Planarizer {
 public:
  explicit Planarizer(const Graph& graph)
      : graph_(graph),
        order_(edges_by_cycle_length(graph)),
        removed_(graph.edge_count()),
        region_(graph.vertex_count()),
        place_(graph.vertex_count()),
        next_region_(graph.vertex_count()),
        work_left_(base_test_work + test_work_per_edge * graph.edge_count()) {
    std::iota(region_.begin(), region_.end(), 0);
  }

  std::vector<Index> crossings() {
    for (std::size_t size = first_patch_vertices; work_left_ > 0; size *= patch_growth) {
      for (const Patch& patch : divide(size)) planarize(patch);
      if (size >= region_.size()) break;
    }
    separate_regions();
    std::vector<Index> found;
    std::copy_if(order_.begin(), order_.end(), std::back_inserter(found), [&](Index edge) { return removed_[edge]; });
    return found;
  }

 private:
  struct Patch {
    std::vector<Index> vertices;
    std::vector<Index> edges;
  };

  std::vector<Patch> divide(std::size_t size) {
    std::vector<Patch> patches;
    std::vector<Index> patch_of(graph_.vertex_count(), no_index);
    for (Index seed = 0; seed < graph_.vertex_count(); ++seed) {
      if (patch_of[seed] != no_index) continue;
      const auto patch = static_cast<Index>(patches.size());
      patches.push_back({.vertices = grow(seed, size, patch, patch_of)});
    }
    for (const Index edge : order_) {
      const Edge ends = graph_.edge(edge);
      if (!removed_[edge] && patch_of[ends.from] == patch_of[ends.to]) {
        patches[patch_of[ends.from]].edges.push_back(edge);
      }
    }
    return patches;
  }

  std::vector<Index> grow(Index seed, std::size_t size, Index patch, std::vector<Index>& patch_of) {
    std::vector<Index> vertices;
    const auto take = [&](Index vertex) {
      patch_of[vertex] = patch;
      place_[vertex] = static_cast<Index>(vertices.size());
      vertices.push_back(vertex);
    };
    take(seed);
    for (std::size_t next = 0; next < vertices.size(); ++next) {
      for (const Graph::Step& step : graph_.steps(vertices[next])) {
        if (vertices.size() < size && patch_of[step.target] == no_index && !removed_[step.arc.edge()]) {
          take(step.target);
        }
      }
    }
    return vertices;
  }

  Edge ends_in_patch(Index edge) const { return {place_[graph_.edge(edge).from], place_[graph_.edge(edge).to]}; }

  /// Makes the patch a region, unless the work runs out first.
  void planarize(const Patch& patch) {
    patch_size_ = static_cast<Index>(patch.vertices.size());
    accepted_.clear();
    rejected_.clear();
    std::vector<Index> chords;
    DisjointSets joined(patch_size_);
    for (const Index edge : patch.edges) {
      const Edge ends = ends_in_patch(edge);
      if (joined.join(ends.from, ends.to)) {
        accepted_.push_back(ends);
      } else {
        chords.push_back(edge);
      }
    }
    if (!chords.empty() && !accept_all(chords)) accept_most(chords);
    if (work_left_ <= 0) return;

    for (const Index edge : rejected_) removed_[edge] = true;
    for (const Index vertex : patch.vertices) region_[vertex] = next_region_;
    ++next_region_;
  }

  bool accept_all(std::span<const Index> chords) {
    if (work_left_ <= 0) return false;
    const std::size_t before = accepted_.size();
    for (const Index edge : chords) accepted_.push_back(ends_in_patch(edge));
    work_left_ -= static_cast<std::int64_t>(accepted_.size());
    if (is_planar(patch_size_, accepted_)) return true;
    accepted_.resize(before);
    return false;
  }

  /// Bisects chords that are known not to fit all together.
  void accept_most(std::span<const Index> chords) {
    if (work_left_ <= 0) return;
    if (chords.size() == 1) {
      rejected_.push_back(chords.front());
      return;
    }
    const auto early = chords.first(chords.size() / 2);
    const auto late = chords.subspan(early.size());
    if (!accept_all(early)) {
      accept_most(early);
      if (accept_all(late)) return;
    }
    accept_most(late);
  }

  /// Of the edges between regions keeps only bridges, which cannot spoil planarity.
  void separate_regions() {
    DisjointSets joined(graph_.vertex_count());
    std::vector<Index> between;
    for (const Index edge : order_) {
      const Edge ends = graph_.edge(edge);
      if (removed_[edge]) continue;
      if (region_[ends.from] == region_[ends.to]) {
        joined.join(ends.from, ends.to);
      } else {
        between.push_back(edge);
      }
    }
    for (const Index edge : between) removed_[edge] = !joined.join(graph_.edge(edge).from, graph_.edge(edge).to);
  }

  const Graph& graph_;
  std::vector<Index> order_;
  std::vector<bool> removed_;
  /// The edges left among the vertices of one region are known to be planar.
  std::vector<Index> region_;
  /// Each vertex's number within its patch.
  std::vector<Index> place_;
  Index next_region_;
  std::int64_t work_left_;

  // The patch in hand.
  Index patch_size_ = 0;
  std::vector<Edge> accepted_;
  std::vector<Index> rejected_;
};

}  // namespace

std::vector<Index> crossing_edges(const Graph& graph) {
  std::vector<Edge> edges;
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    if (graph.edge(edge).from != graph.edge(edge).to) edges.push_back(graph.edge(edge));
  }
  if (is_planar(graph.vertex_count(), edges)) return {};
  return Planarizer(graph).crossings();
}

}  // namespace loopflow
