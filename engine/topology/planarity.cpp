#include "engine/topology/planarity.hpp"

// Boost's default list of a face's edges is freed by recursion, which overflows the stack on a large network.
#define BOOST_GRAPH_PREFER_STD_LIB
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/biconnected_components.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <map>

namespace loopflow {
namespace {

using BoostGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                                         boost::property<boost::edge_index_t, Index>>;
using BoostEdge = boost::graph_traits<BoostGraph>::edge_descriptor;

BoostGraph to_boost(Index vertex_count, std::span<const Edge> edges) {
  BoostGraph graph(vertex_count);
  Index index = 0;
  for (const Edge& ends : edges) boost::add_edge(ends.from, ends.to, index++, graph);
  return graph;
}

/// Boost's embedding and its blocks are wrong where edges are parallel, so it sees one edge for each bundle of them.
struct Bundles {
  explicit Bundles(std::span<const Edge> edges) {
    std::map<std::pair<Index, Index>, std::size_t> bundle_of;
    for (Index edge = 0; edge < std::ssize(edges); ++edge) {
      const auto [entry, is_new] = bundle_of.try_emplace(std::minmax(edges[edge].from, edges[edge].to), ends.size());
      if (is_new) {
        ends.push_back(edges[edge]);
        members.emplace_back();
      }
      members[entry->second].push_back(edge);
    }
  }

  std::vector<Edge> ends;
  std::vector<std::vector<Index>> members;
};

}  // namespace

bool is_planar(Index vertex_count, std::span<const Edge> edges) {
  constexpr std::size_t smallest_obstruction = 9;  // the edges of K3,3
  return edges.size() < smallest_obstruction || boost::boyer_myrvold_planarity_test(to_boost(vertex_count, edges));
}

std::vector<std::vector<Arc>> planar_embedding(Index vertex_count, std::span<const Edge> edges) {
  std::vector<std::vector<Arc>> arcs(vertex_count);
  if (edges.empty()) return arcs;

  const Bundles bundles(edges);
  const BoostGraph graph = to_boost(vertex_count, bundles.ends);
  std::vector<std::vector<BoostEdge>> embedding(vertex_count);
  boost::boyer_myrvold_planarity_test(boost::boyer_myrvold_params::graph = graph,
                                      boost::boyer_myrvold_params::embedding = embedding.data());
  for (Index vertex = 0; vertex < vertex_count; ++vertex) {
    std::vector<Arc>& around = arcs[vertex];
    for (const BoostEdge& drawn : embedding[vertex]) {
      const Index bundle = boost::get(boost::edge_index, graph, drawn);
      const std::vector<Index>& members = bundles.members[bundle];
      for (const Index edge : members) around.emplace_back(edge, edges[edge].from != vertex);
      // Edges side by side are met in opposite orders at their two ends.
      if (bundles.ends[bundle].from != vertex) std::reverse(around.end() - std::ssize(members), around.end());
    }
  }
  return arcs;
}

std::vector<Index> biconnected_blocks(Index vertex_count, std::span<const Edge> edges) {
  const Bundles bundles(edges);
  const BoostGraph graph = to_boost(vertex_count, bundles.ends);
  std::vector<Index> bundle_blocks(bundles.ends.size());
  boost::biconnected_components(
      graph, boost::make_iterator_property_map(bundle_blocks.begin(), boost::get(boost::edge_index, graph)));
  std::vector<Index> blocks(edges.size());
  for (std::size_t bundle = 0; bundle < bundle_blocks.size(); ++bundle) {
    for (const Index edge : bundles.members[bundle]) blocks[edge] = bundle_blocks[bundle];
  }
  return blocks;
}

}  // namespace loopflow
