#include "engine/topology/network_loops.hpp"

#include <algorithm>
#include <map>

namespace loopflow {

Index loop_count(const Network& network) {
  const Index ground = network.junction_count;
  DisjointSets joined(ground + 1);
  Index loops = 0;
  for (const Link& link : network.links) {
    if (!joined.join(std::min(link.from, ground), std::min(link.to, ground))) ++loops;
  }
  return loops;
}

std::vector<Arc> in_walking_order(const Graph& graph, std::span<const Arc> loop) {
  std::multimap<Index, Arc> leaving;
  for (const Arc arc : loop) leaving.emplace(graph.source(arc), arc);
  std::vector<Arc> walk;
  while (!leaving.empty()) {
    auto next = walk.empty() ? leaving.end() : leaving.find(graph.target(walk.back()));
    if (next == leaving.end()) next = leaving.begin();
    walk.push_back(next->second);
    leaving.erase(next);
  }
  return walk;
}

}  // namespace loopflow
