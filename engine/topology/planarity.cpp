#include "engine/topology/planarity.hpp"

// Boost's default list of a face's edges is freed by recursion, which overflows the stack on a large network.
#define BOOST_GRAPH_PREFER_STD_LIB
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/biconnected_components.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>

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

}  // namespace

bool is_planar(Index vertex_count, std::span<const Edge> edges) {
  constexpr std::size_t smallest_obstruction = 9;  // the edges of K3,3
  return edges.size() < smallest_obstruction || boost::boyer_myrvold_planarity_test(to_boost(vertex_count, edges));
}

std::vector<std::vector<Arc>> planar_embedding(Index vertex_count, std::span<const Edge> edges) {
  std::vector<std::vector<Arc>> arcs(vertex_count);
  if (edges.empty()) return arcs;

  const BoostGraph graph = to_boost(vertex_count, edges);
  std::vector<std::vector<BoostEdge>> embedding(vertex_count);
  boost::boyer_myrvold_planarity_test(boost::boyer_myrvold_params::graph = graph,
                                      boost::boyer_myrvold_params::embedding = embedding.data());
  for (Index vertex = 0; vertex < vertex_count; ++vertex) {
    for (const BoostEdge& edge : embedding[vertex]) {
      const Index index = boost::get(boost::edge_index, graph, edge);
      arcs[vertex].emplace_back(index, edges[index].from != vertex);
    }
  }
  return arcs;
}

std::vector<Index> biconnected_blocks(Index vertex_count, std::span<const Edge> edges) {
  const BoostGraph graph = to_boost(vertex_count, edges);
  std::vector<Index> blocks(edges.size());
  boost::biconnected_components(
      graph, boost::make_iterator_property_map(blocks.begin(), boost::get(boost::edge_index, graph)));
  return blocks;
}

}  // namespace loopflow
