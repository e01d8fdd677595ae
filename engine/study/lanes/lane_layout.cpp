#include "engine/study/lanes/lane_layout.hpp"

#include <array>

#include "engine/solver/newton/node_system.hpp"

namespace loopflow {

LaneLayout::LaneLayout(const Network& network, const Roles& roles)
    : slot_of_node(network.nodes.size()), row_of_link(network.links.size()) {
  const Layout layout(network, roles);
  elimination = Elimination(adjacency_pattern(layout.grounded.graph));
  vertex_count = layout.grounded.graph.vertex_count() - 1;
  first_row_slot = vertex_count + network.node_count() - network.junction_count;
  node_of_slot.resize(first_row_slot);
  for (const Index node : layout.reduction.kept) {
    slot_of_node[node] = network.is_junction(node) ? elimination.position[layout.vertex_of[node] - 1]
                                                   : vertex_count + node - network.junction_count;
    node_of_slot[slot_of_node[node]] = node;
  }

  for (const bool pipes : {false, true}) {
    machine_count = branch_count();
    for (const Index link : layout.devices) {
      if (is_pipe(network.links[link].type) == pipes) add_branch(layout.links, std::array{Arc(link, false)});
    }
  }
  device_count = branch_count();
  for (const Index chain : layout.chains) add_branch(layout.links, layout.reduction.chain(chain));
  const std::vector<Arc>& dead_ends = layout.reduction.dead_ends;
  for (auto arc = dead_ends.rbegin(); arc != dead_ends.rend(); ++arc) add_row(layout.links, *arc, false);
  branch_of_row.push_back(no_index);
}

void LaneLayout::add_row(const Graph& links, Arc link, bool ends_at_vertex) {
  row_of_link[link.edge()] = Arc(row_count(), link.reversed());
  if (!ends_at_vertex) slot_of_node[links.target(link)] = slot_count();
  node_of_slot.push_back(ends_at_vertex ? no_index : links.target(link));
  feeder.push_back(slot_of_node[links.source(link)]);
  branch_of_row.push_back(branch_count());
  link_of_row.push_back(link.edge());
}

void LaneLayout::add_branch(const Graph& links, std::span<const Arc> arcs) {
  for (std::size_t i = 0; i < arcs.size(); ++i) add_row(links, arcs[i], i + 1 == arcs.size());
  const Index from = slot_of_node[links.source(arcs.front())];
  const Index to = slot_of_node[links.target(arcs.back())];
  branches.push_back({from, to, rate_between(from, to), rate_between(to, from)});
  first_row.push_back(row_count());
}

// An entry's first rate leads away from its column, and its second to it. The diagonal's first leads to the ground.
Index LaneLayout::rate_between(Index from, Index to) const {
  if (from >= vertex_count || from == to) return rate_count() - 1;
  if (to >= vertex_count) return 2 * elimination.entry(from, from);
  return 2 * elimination.entry(from, to) + (from < to ? 0 : 1);
}

Index LaneLayout::supplier(Index slot) const {
  const Index row = slot - first_row_slot;
  if (row >= first_dead_end()) return feeder[row];
  return node_of_slot[slot] == no_index ? branches[branch_of_row[row]].to : slot + 1;
}

}  // namespace loopflow
