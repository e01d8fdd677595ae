#include "engine/quality/routing_plan.hpp"
#include "engine/model/compiler.hpp"

#include <algorithm>
#include <limits>

namespace loopflow {
namespace {

// Values of `lowest_entry` for a node outside the search for circulations.
constexpr Index not_entered = -1;
constexpr Index already_placed = std::numeric_limits<Index>::max();

}  // namespace

void RoutingPlan::rebuild() {
  const Index count = directions_->graph().vertex_count();
  nodes_.resize(count);
  for (Index node = 0; node < count; ++node) {
    nodes_[node] = {.waiting_inflows = directions_->steady_inflow_count(node),
                    .waiting_outflows = directions_->outflow_count(node),
                    .lowest_entry = not_entered};
    if (nodes_[node].waiting_inflows == 0) ready_.push_back(node);
    // Fetching the lists in order is much cheaper than in the scattered order of the ranking.
    prefetch(directions_->inflows(node).data());
  }
  rank_nodes();

  made_.stops.clear();
  made_.stops.reserve(count);
  made_.inflows.clear();
  made_.inflows.reserve(directions_->graph().edge_count());
  free_slots_.clear();
  made_.slot_count = 0;
  for (const Index& node : ranked_) {
    if (nodes_[node].lowest_entry != not_entered) continue;
    if (follows_its_feeders(node)) {
      place({&node, 1});
    } else {
      gather_upstream(node);
    }
  }
}

// Kahn's algorithm. Ties decide which links lag, so they go as in EPANET: the node that became ready last comes first,
// and a node's links are taken from the last to the first.
void RoutingPlan::rank_nodes() {
  ranked_.resize(nodes_.size());
  made_.ranks.resize(nodes_.size());
  frontier_.clear();
  Index first_unranked = 0;
  Index on_frontier = 0;
  for (Index rank = 0; rank < std::ssize(ranked_); ++rank) {
    if (ready_.empty()) {
      frontier_.insert(frontier_.end(), ranked_.begin() + on_frontier, ranked_.begin() + rank);
      on_frontier = rank;
      ready_.push_back(break_cycle(first_unranked));
    }
    const Index node = ranked_[rank] = ready_.back();
    ready_.pop_back();
    nodes_[node].waiting_inflows = 0;
    made_.ranks[node] = nodes_[node].rank = rank;
    for (const FlowDirections::Neighbour& next : directions_->steady_outflows(node)) {
      // A node that was taken early to break a cycle counts on below 0.
      if (--nodes_[next.node].waiting_inflows == 0) ready_.push_back(next.node);
    }
  }
}

/// A node to take before its turn: a neighbour of the most recently ranked node that has one waiting, or else any.
Index RoutingPlan::break_cycle(Index& first_unranked) {
  for (; !frontier_.empty(); frontier_.pop_back()) {
    const std::span<const Graph::Step> steps = directions_->graph().steps(frontier_.back());
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      if (nodes_[step->target].waiting_inflows > 0) return step->target;
    }
  }
  while (nodes_[first_unranked].waiting_inflows <= 0) ++first_unranked;
  return first_unranked;
}

bool RoutingPlan::follows_its_feeders(Index node) const {
  bool follows = true;
  for (const FlowDirections::Neighbour& feeder : directions_->inflows(node)) {
    follows &= nodes_[feeder.node].lowest_entry == already_placed;
  }
  return follows;
}

// Tarjan's search for strongly connected components, against the flow, which finds them upstream first. A node's entry
// is its position among the open nodes.
void RoutingPlan::gather_upstream(Index root) {
  const auto enter = [this](Index node) {
    nodes_[node].lowest_entry = static_cast<Index>(open_nodes_.size());
    open_nodes_.push_back(node);
    return Search{node, 0, nodes_[node].lowest_entry};
  };
  Search search = enter(root);
  while (true) {
    Index& lowest_entry = nodes_[search.node].lowest_entry;
    if (const auto feeders = directions_->inflows(search.node); search.next_inflow < std::ssize(feeders)) {
      const Index upstream = feeders[search.next_inflow].node;
      if (nodes_[upstream].lowest_entry == not_entered) {
        searches_.push_back(search);
        search = enter(upstream);
      } else {
        lowest_entry = std::min(lowest_entry, nodes_[upstream].lowest_entry);
        ++search.next_inflow;
      }
      continue;
    }
    if (lowest_entry == search.entry) {
      const std::span<Index> group = std::span(open_nodes_).subspan(search.entry);
      std::sort(group.begin(), group.end(), [this](Index a, Index b) { return nodes_[a].rank < nodes_[b].rank; });
      place(group);
      open_nodes_.resize(search.entry);
    }
    if (searches_.empty()) return;
    search = searches_.back();
    searches_.pop_back();
  }
}

Index RoutingPlan::take_slot() {
  if (free_slots_.empty()) return made_.slot_count++;
  const Index slot = free_slots_.back();
  free_slots_.pop_back();
  return slot;
}

// The whole group has its slots before any is freed, since a circulation is visited again and again.
void RoutingPlan::place(std::span<const Index> group) {
  for (const Index node : group) nodes_[node].slot = take_slot();
  for (const Index node : group) {
    Progress& here = nodes_[node];
    const auto feeders = directions_->inflows(node);
    made_.stops.push_back({node, here.slot, static_cast<Index>(made_.inflows.size()),
                           static_cast<Index>(feeders.size()),
                           node == group.front() ? static_cast<Index>(group.size()) : 1});
    if (directions_->outflow_count(node) == 0) free_slots_.push_back(here.slot);
    for (const FlowDirections::Neighbour& feeder : feeders) {
      Progress& upstream = nodes_[feeder.node];
      const Timing delay = upstream.lowest_entry == already_placed ? Timing::lagging : Timing::returning;
      made_.inflows.push_back({feeder.link, upstream.slot, upstream.rank < here.rank ? Timing::prompt : delay});
      if (--upstream.waiting_outflows == 0) free_slots_.push_back(upstream.slot);
    }
    here.lowest_entry = already_placed;
  }
}

}  // namespace loopflow
