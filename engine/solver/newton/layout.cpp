#include "engine/solver/newton/layout.hpp"

#include <algorithm>

#include "engine/laws/link_law.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {
namespace {

bool has_demand(const Node& junction) {
  return std::any_of(junction.demands.begin(), junction.demands.end(),
                     [](const Demand& demand) { return demand.base != 0; });
}

std::vector<Outflow> list_outflows(const Network& network, const HydraulicState& state,
                                   std::span<const Index> left_out) {
  const bool pressure_driven = network.hydraulics.demand_model == DemandModel::pressure_driven;
  const std::vector<Leak> leaks = junction_leaks(network);
  std::vector<Outflow> outflows;
  for (Index node = 0; node < network.junction_count; ++node) {
    const Node& junction = network.nodes[node];
    if (junction.emitter > 0 && std::ranges::find(left_out, node) == left_out.end())
      outflows.push_back({node, OutflowKind::emitter, junction.emitter});
    if (pressure_driven && (state.full_demand[node] > 0 || has_demand(junction))) {
      outflows.push_back({node, OutflowKind::demand});
    }
    if (leaks.empty()) continue;
    const Leak& leak = leaks[node];
    if (leak.fixed_area > 0) outflows.push_back({node, OutflowKind::fixed_area_leak, leak.fixed_area});
    if (leak.variable_area > 0) outflows.push_back({node, OutflowKind::variable_area_leak, leak.variable_area});
  }
  for (Index node = network.junction_count; node < network.node_count() && state.has_storage_laws(); ++node) {
    if (network.nodes[node].tank) outflows.push_back({node, OutflowKind::storage});
  }
  return outflows;
}

std::vector<char> pinned_nodes(const Network& network, const Roles& roles) {
  std::vector<char> pinned(network.nodes.size());
  std::fill(pinned.begin() + network.junction_count, pinned.end(), 1);
  for (Index link = 0; link < network.link_count(); ++link) {
    if (roles.is_device[link] != 0) pinned[network.links[link].from] = pinned[network.links[link].to] = 1;
  }
  for (const Outflow& outflow : roles.outflows) pinned[outflow.node] = 1;
  for (const Control& control : network.controls) {
    if (control.node != no_index) pinned[control.node] = 1;
  }
  return pinned;
}

/// Chains of like length share a slice with little padding. Within a length they keep their order, and so their
/// locality.
std::vector<Index> longest_first(const Reduction& reduction) {
  std::vector<Index> before;
  for (Index chain = 0; chain < reduction.chain_count(); ++chain) {
    const std::size_t length = reduction.chain(chain).size();
    if (before.size() <= length) before.resize(length + 1);
    ++before[length];
  }
  std::exclusive_scan(before.rbegin(), before.rend(), before.rbegin(), 0);
  std::vector<Index> order(reduction.chain_count());
  for (Index chain = 0; chain < reduction.chain_count(); ++chain)
    order[before[reduction.chain(chain).size()]++] = chain;
  return order;
}

}  // namespace

bool can_be_plain(const Link& link, const Conduit& conduit) {
  // Beyond this, a link at an ordinary head loss is nearly as stiff as a closed one.
  constexpr double stiff_resistance = 1e7;
  const bool only_throttles = link.type == LinkType::pipe || link.type == LinkType::tcv || link.type == LinkType::pcv;
  return only_throttles && conduit.resistance + conduit.minor_resistance < stiff_resistance;
}

Roles::Roles(const Network& network, const HydraulicState& state, bool anchor_islands, std::span<const Index> roaming)
    : is_device(network.links.size()),
      conduits(network.links.size()),
      outflows(list_outflows(network, state, roaming)),
      frees_tanks(state.has_storage_laws()) {
  const std::vector<bool> operated = operated_links(network);
  // The ground is item 0, and junction i is item i + 1.
  DisjointSets tied(network.junction_count + 1);
  const auto item = [&](Index node) { return network.is_junction(node) ? node + 1 : 0; };
  for (Index index = 0; index < network.link_count(); ++index) {
    const Link& link = network.links[index];
    if (link.type != LinkType::pump) conduits[index] = make_conduit(network, link, state.setting[index]);
    is_device[index] = static_cast<char>(operated[index] || StatusRules::governs(network, link) ||
                                         is_closed(state.status[index]) || !can_be_plain(link, conduits[index]));
    tied.join(item(link.from), item(link.to));
  }
  for (const Outflow& outflow : outflows) tied.join(0, item(outflow.node));
  for (Index node = 0; node < network.junction_count && stranded_node == no_index; ++node) {
    if (tied.find(item(node)) != 0 && (!anchor_islands || has_demand(network.nodes[node]))) stranded_node = node;
  }
  for (Index node = 0; node < network.junction_count && stranded_node == no_index; ++node) {
    if (!tied.join(0, item(node))) continue;
    outflows.push_back({node, OutflowKind::anchor});
    if (anchored_node == no_index) anchored_node = node;
  }
}

Layout::Layout(const Network& network, const Roles& roles)
    : links(network_graph(network)),
      pinned(pinned_nodes(network, roles)),
      reduction(links, roles.is_device, pinned),
      chains(longest_first(reduction)),
      vertex_of(network.nodes.size(), no_index) {
  Index vertex_count = 1;
  for (const Index node : reduction.kept) {
    vertex_of[node] = roles.has_free_head(network, node) ? vertex_count++ : GroundedGraph::ground;
  }

  const std::size_t most_branches =
      reduction.chain_count() + roles.outflows.size() + 2 * std::ranges::count(roles.is_device, 1);
  std::vector<Edge> edges;
  edges.reserve(most_branches);
  grounded.sources.reserve(most_branches);
  link_of.reserve(most_branches);
  const auto add_branch = [&](Index from, Index to, Index link) {
    const auto branch = static_cast<Index>(edges.size());
    const auto source_at = [&](Index node, double sign) {
      if (node == no_index) return network.node_count() + branch;
      if (roles.has_free_head(network, node)) return no_index;
      fixed_ends.push_back({branch, node, sign});
      return node;
    };
    edges.push_back({vertex_of[from], to == no_index ? GroundedGraph::ground : vertex_of[to]});
    grounded.sources.push_back({source_at(from, -1), source_at(to, 1)});
    link_of.push_back(link);
  };
  for (Index link = 0; link < network.link_count(); ++link) {
    if (roles.is_device[link] == 0) continue;
    const Link& device = network.links[link];
    devices.push_back(link);
    hair_thin.push_back(is_hair_thin(roles.conduits[link]));
    add_branch(device.from, device.to, link);
    if (device.type == LinkType::prv || device.type == LinkType::psv) pressure_valves.push_back(link);
  }
  first_hold = static_cast<Index>(edges.size());
  for (const Index valve : pressure_valves) add_branch(held_node(network.links[valve]), no_index, valve);
  first_outflow = static_cast<Index>(edges.size());
  for (const bool demands : {true, false}) {
    for (const Outflow& outflow : roles.outflows) {
      if ((outflow.kind == OutflowKind::demand) == demands) add_branch(outflow.node, no_index, no_index);
    }
  }
  first_chain = static_cast<Index>(edges.size());
  for (const Index chain : chains) {
    const std::span<const Arc> arcs = reduction.chain(chain);
    add_branch(links.source(arcs.front()), links.target(arcs.back()), arcs.front().edge());
  }

  hair_thin.resize(edges.size(), false);
  grounded.switchable.assign(first_chain, true);
  grounded.switchable.resize(edges.size(), false);
  grounded.graph = Graph(vertex_count, std::move(edges));
}

}  // namespace loopflow
