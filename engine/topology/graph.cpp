#include "engine/topology/graph.hpp"

namespace loopflow {

Graph::Graph(Index vertex_count, std::vector<Edge> edges)
    : edges_(std::move(edges)), first_(vertex_count + 1), steps_(2 * edges_.size()) {
  for (const Edge& ends : edges_) {
    ++first_[ends.from];
    ++first_[ends.to];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  for (Index index = edge_count() - 1; index >= 0; --index) {
    const Edge& ends = edges_[index];
    steps_[--first_[ends.to]] = {Arc(index, true), ends.from};
    steps_[--first_[ends.from]] = {Arc(index, false), ends.to};
  }
}

Graph network_graph(const Network& network) {
  std::vector<Edge> edges;
  edges.reserve(network.links.size());
  for (const Link& link : network.links) edges.push_back({link.from, link.to});
  return {network.node_count(), std::move(edges)};
}

}  // namespace loopflow
