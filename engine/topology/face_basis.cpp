// The faces of a biconnected planar graph are simple cycles, and all but any one of them form a basis. They are traced
// on the skeleton, which has an edge for each series chain, because planarity tests are costly.

#include "engine/topology/face_basis.hpp"

#include <algorithm>
#include <map>

#include "engine/topology/planar_subgraph.hpp"
#include "engine/topology/planarity.hpp"
#include "engine/topology/reduction.hpp"
#include "engine/topology/short_basis.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {
namespace {

/// The same edges, with a new vertex for each source in place of the ground.
Graph separate_sources(const GroundedGraph& grounded) {
  const Graph& graph = grounded.graph;
  std::map<Index, Index> vertex_of;
  const auto separated = [&](Index vertex, Index source) {
    if (vertex != GroundedGraph::ground) return vertex;
    return vertex_of.try_emplace(source, graph.vertex_count() + static_cast<Index>(vertex_of.size())).first->second;
  };
  std::vector<Edge> edges(graph.edge_count());
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    edges[edge] = {separated(graph.edge(edge).from, grounded.sources[edge].from),
                   separated(graph.edge(edge).to, grounded.sources[edge].to)};
  }
  return {graph.vertex_count() + static_cast<Index>(vertex_of.size()), std::move(edges)};
}

/// A graph without its dead ends, and with one edge for each series chain.
class Skeleton {
 public:
  explicit Skeleton(const Graph& full) : reduction_(full, std::vector<char>(full.edge_count()), roots(full)) {
    std::vector<Index> place(full.vertex_count());
    for (std::size_t i = 0; i < reduction_.kept.size(); ++i) place[reduction_.kept[i]] = static_cast<Index>(i);
    std::vector<Edge> edges;
    for (Index chain = 0; chain < reduction_.chain_count(); ++chain) {
      const std::span<const Arc> arcs = reduction_.chain(chain);
      edges.push_back({place[full.source(arcs.front())], place[full.target(arcs.back())]});
    }
    graph_ = Graph(static_cast<Index>(reduction_.kept.size()), std::move(edges));
  }

  const Graph& graph() const { return graph_; }

  /// A loop of the skeleton as one of the full graph.
  std::vector<Arc> expand(std::span<const Arc> loop) const {
    std::vector<Arc> arcs;
    for (const Arc chain : loop) {
      for (const Arc arc : reduction_.chain(chain.edge())) arcs.push_back(chain.reversed() ? arc.opposite() : arc);
    }
    return arcs;
  }

 private:
  static std::vector<char> roots(const Graph& full) {
    const SpanningTree tree(full, {});
    std::vector<char> marks(full.vertex_count());
    for (Index vertex = 0; vertex < full.vertex_count(); ++vertex) marks[vertex] = tree.is_root(vertex) ? 1 : 0;
    return marks;
  }

  Reduction reduction_;
  Graph graph_;
};

struct Face {
  Index block = 0;
  std::vector<Arc> arcs;
};

/// The faces of each biconnected block of a planar graph, drawn by itself. A bridge has one.
std::vector<Face> trace_faces(Index vertex_count, std::span<const Edge> edges) {
  const std::vector<Index> block = biconnected_blocks(vertex_count, edges);
  const auto by_block = [&](Arc first, Arc second) { return block[first.edge()] < block[second.edge()]; };
  std::vector<Arc> successor(2 * edges.size());
  for (std::vector<Arc>& around : planar_embedding(vertex_count, edges)) {
    std::stable_sort(around.begin(), around.end(), by_block);
    for (auto begin = around.begin(); begin != around.end();) {
      const auto end = std::upper_bound(begin, around.end(), *begin, by_block);
      for (auto arc = begin; arc != end; ++arc) successor[arc->opposite().code()] = arc + 1 == end ? *begin : arc[1];
      begin = end;
    }
  }

  std::vector<Face> faces;
  std::vector<bool> traced(successor.size());
  for (const Arc start : successor) {
    if (traced[start.code()]) continue;
    Face& face = faces.emplace_back(Face{.block = block[start.edge()]});
    for (Arc arc = start; !traced[arc.code()]; arc = successor[arc.code()]) {
      traced[arc.code()] = true;
      face.arcs.push_back(arc);
    }
  }
  return faces;
}

/// The longest face is left out as the outer one. Between equals the one with the earliest vertices is, and then the
/// one with the latest edges, so that the choice does not depend on which of two mirror images the embedding is.
bool is_further_out(const Graph& graph, const Face& face, const Face& other) {
  if (face.arcs.size() != other.arcs.size()) return face.arcs.size() > other.arcs.size();
  const auto rank = [&](const Face& which) {
    std::pair<std::vector<Index>, std::vector<Index>> keys;
    for (const Arc arc : which.arcs) {
      keys.first.push_back(graph.source(arc));
      keys.second.push_back(-arc.edge());
    }
    std::sort(keys.first.begin(), keys.first.end());
    std::sort(keys.second.begin(), keys.second.end());
    return keys;
  };
  return rank(face) < rank(other);
}

void add_faces(const Graph& full, const Skeleton& skeleton, const std::vector<Index>& crossings, CycleBasis& basis) {
  const Graph& graph = skeleton.graph();
  std::vector<bool> crosses(graph.edge_count());
  for (const Index edge : crossings) crosses[edge] = true;
  std::vector<Edge> drawn;
  std::vector<Index> chain_of;
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    if (graph.edge(edge).from == graph.edge(edge).to) {
      const Arc ring(edge, false);
      basis.add(skeleton.expand({&ring, 1}));
    } else if (!crosses[edge]) {
      drawn.push_back(graph.edge(edge));
      chain_of.push_back(edge);
    }
  }

  std::vector<Face> faces = trace_faces(graph.vertex_count(), drawn);
  std::vector<const Face*> outer(drawn.size());
  for (Face& face : faces) {
    for (Arc& arc : face.arcs) arc = Arc(chain_of[arc.edge()], arc.reversed());
    face.arcs = skeleton.expand(face.arcs);
    if (outer[face.block] == nullptr || is_further_out(full, face, *outer[face.block])) outer[face.block] = &face;
  }
  for (const Face& face : faces) {
    if (outer[face.block] != &face) basis.add(face.arcs);
  }
}

/// A breadth-first tree from the ground shares the vertices out among their nearest sources. A chord between two
/// shares closes a path between their sources, and the shortest such paths that join all the sources are taken.
void add_source_paths(const Graph& grounded, const Graph& separated, CycleBasis& basis) {
  SpanningTree tree(grounded, {});
  DisjointSets joined(separated.vertex_count());
  for (const Index vertex : tree.order) {
    if (tree.is_root(vertex)) continue;
    const Edge ends = separated.edge(tree.arc_from_parent[vertex].edge());
    joined.join(ends.from, ends.to);
  }
  const auto length = [&](Index chord) {
    return tree.depth[grounded.edge(chord).from] + tree.depth[grounded.edge(chord).to];
  };
  std::stable_sort(tree.chords.begin(), tree.chords.end(), [&](Index a, Index b) { return length(a) < length(b); });
  std::vector<Index> joining;
  for (const Index chord : tree.chords) {
    if (joined.join(separated.edge(chord).from, separated.edge(chord).to)) joining.push_back(chord);
  }
  const CycleBasis paths = tree_loops(grounded, tree, joining);
  for (Index path = 0; path < paths.size(); ++path) basis.add(paths.loop(path));
}

}  // namespace

FaceBasis face_basis(const GroundedGraph& grounded) {
  const Graph separated = separate_sources(grounded);
  const Skeleton skeleton(separated);
  const std::vector<Index> crossings = crossing_edges(skeleton.graph());

  FaceBasis basis{.crossings = static_cast<Index>(crossings.size())};
  add_faces(grounded.graph, skeleton, crossings, basis.loops);
  const CycleBasis detours = close_chords(skeleton.graph(), crossings);
  for (Index detour = 0; detour < detours.size(); ++detour) basis.loops.add(skeleton.expand(detours.loop(detour)));
  add_source_paths(grounded.graph, separated, basis.loops);
  return basis;
}

}  // namespace loopflow
