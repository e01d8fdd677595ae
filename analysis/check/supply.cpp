#include <algorithm>
#include <map>

#include "analysis/check/findings.hpp"
#include "analysis/check/zones.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow::check {
namespace {

void check_islands(const Network& network, const Zones& islands, Findings& findings) {
  const auto by_size = [](const Zone& first, const Zone& second) { return first.nodes.size() < second.nodes.size(); };
  const Zone& mainland = *std::max_element(islands.all().begin(), islands.all().end(), by_size);
  for (const Zone& island : islands.all()) {
    const Index first = island.nodes.front();
    const std::string nodes = findings.list(ElementKind::node, island.nodes);
    if (island.nodes.size() == 1) {
      // A lone junction is EPANET's error 234.
      if (!network.is_junction(first)) findings.warn(at_node(first), "no link starts or ends at {}", nodes);
    } else if (island.has_fixed_head()) {
      if (&island == &mainland) continue;
      findings.warn(at_node(first), "nodes {} form an island, with its own source but no link to the rest", nodes);
    } else if (island.demand > 0) {
      const bool is_fatal = network.hydraulics.demand_model == DemandModel::demand_driven;
      findings.add(is_fatal ? Severity::error : Severity::warning, at_node(first),
                   "nodes {} form an island with a demand of {} and no source; connect it to a reservoir or tank",
                   nodes, findings.flow_text(island.demand));
    } else {
      findings.warn(at_node(first), "nodes {} form an island with no source, so their heads are undetermined", nodes);
    }
  }
}

/// The nodes that water can reach at some time, going only the way that each link lets it.
std::vector<bool> find_reachable(const Network& network) {
  const std::vector<Capability> capabilities = find_capabilities(network);
  const Graph graph = network_graph(network);
  std::vector<bool> reached(network.nodes.size());
  std::vector<Index> frontier;
  const auto reach = [&](Index node) {
    if (!reached[node]) frontier.push_back(node);
    reached[node] = true;
  };
  for (Index i = 0; i < network.node_count(); ++i) {
    if (is_source(network.nodes[i])) reach(i);
  }
  while (!frontier.empty()) {
    const Index node = frontier.back();
    frontier.pop_back();
    for (const Graph::Step& step : graph.steps(node)) {
      const Capability& link = capabilities[step.arc.edge()];
      if (step.arc.reversed() ? link.reverses : link.opens) reach(step.target);
    }
  }
  return reached;
}

void check_cut_off_zones(const Network& network, Findings& findings) {
  const std::vector<bool> reached = find_reachable(network);
  const Zones zones(network,
                    [&](Index link) { return !reached[network.links[link].from] && !reached[network.links[link].to]; });
  std::map<Index, std::vector<Index>> barriers;
  for (Index i = 0; i < network.link_count(); ++i) {
    const Link& link = network.links[i];
    if (reached[link.from] != reached[link.to])
      barriers[zones.index_of(reached[link.from] ? link.to : link.from)].push_back(i);
  }
  for (const auto& [index, links] : barriers) {
    const Zone& zone = zones.all()[index];
    if (zone.demand == 0) continue;
    findings.warn(at_link(links.front()),
                  "the zone of {} has a demand of {} and no source: it is cut off by {}, always closed or facing away",
                  findings.list(ElementKind::node, zone.nodes), findings.flow_text(zone.demand),
                  findings.list(ElementKind::link, links));
  }
}

}  // namespace

void check_supply(const Network& network, Findings& findings) {
  check_islands(network, Zones(network, [](Index /*link*/) { return true; }), findings);
  check_cut_off_zones(network, findings);
}

}  // namespace loopflow::check
