#include "engine/study/segments.hpp"

#include <algorithm>

#include "engine/topology/graph.hpp"

namespace loopflow {

Segments::Segments(const Network& network, std::span<const IsolationValve> valves) {
  // Links come first among the items, and an end of a link is the arc that starts there.
  const Index links = network.link_count();
  const auto end_of = [&](const IsolationValve& valve) {
    return Arc(valve.link, network.links[valve.link].from != valve.node).code();
  };
  std::vector<Index> valve_at(2 * network.links.size(), no_index);
  for (Index index = std::ssize(valves) - 1; index >= 0; --index) valve_at[end_of(valves[index])] = index;
  DisjointSets parts(links + network.node_count());
  for (Index link = 0; link < links; ++link) {
    for (const Index node : {network.links[link].from, network.links[link].to}) {
      if (valve_at[end_of({link, node})] == no_index) parts.join(link, links + node);
    }
  }

  std::vector<Index> segment_of(links + network.node_count());
  for (Index item = 0; item < std::ssize(segment_of); ++item) {
    const bool is_first = parts.find(item) == item;
    if (is_first) outages_.emplace_back();
    segment_of[item] = is_first ? std::ssize(outages_) - 1 : segment_of[parts.find(item)];
    Outage& outage = outages_[segment_of[item]];
    item < links ? outage.links.push_back(item) : outage.nodes.push_back(item - links);
  }
  of_link_.assign(segment_of.begin(), segment_of.begin() + links);
  of_node_.assign(segment_of.begin() + links, segment_of.end());

  valves_.resize(outages_.size());
  for (Index index = 0; index < std::ssize(valves); ++index) {
    const auto [link, node] = valves[index];
    if (valve_at[end_of(valves[index])] != index || of_link_[link] == of_node_[node]) continue;
    valves_[of_link_[link]].push_back(index);
    valves_[of_node_[node]].push_back(index);
    outages_[of_node_[node]].links.push_back(link);
  }
  for (Outage& outage : outages_) {
    std::ranges::sort(outage.links);
    outage.links.erase(std::unique(outage.links.begin(), outage.links.end()), outage.links.end());
  }
}

}  // namespace loopflow
