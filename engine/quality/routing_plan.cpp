#include "engine/quality/routing_plan.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace loopflow {
namespace {

// Values of `lowest_entry_` for a node outside the search for circulations.
constexpr Index not_entered = -1;
constexpr Index already_placed = std::numeric_limits<Index>::max();

bool has_direction(Course course) { return course >= Course::forward; }

}  // namespace

void RoutingPlan::rebuild(std::span<const Course> courses) {
  list_inflows(courses);
  rank_nodes(courses);
  stops_.clear();
  lowest_entry_.assign(ranked_.size(), not_entered);
  for (const Index node : ranked_) {
    if (lowest_entry_[node] == not_entered) gather_upstream(node);
  }
}

void RoutingPlan::list_inflows(std::span<const Course> courses) {
  const auto directed = [&](Index link) {
    const Edge& edge = graph_->edge(link);
    return courses[link] == Course::backward ? Edge{edge.to, edge.from} : edge;
  };
  idle_links_.clear();
  first_inflow_.assign(graph_->vertex_count() + 1, 0);
  waiting_inflows_.assign(graph_->vertex_count(), 0);
  for (Index link = 0; link < graph_->edge_count(); ++link) {
    const Index downstream = directed(link).to;
    first_inflow_[downstream] += courses[link] != Course::idle ? 1 : 0;
    waiting_inflows_[downstream] += has_direction(courses[link]) ? 1 : 0;
  }
  std::partial_sum(first_inflow_.begin(), first_inflow_.end(), first_inflow_.begin());
  inflows_.resize(first_inflow_.back());
  for (Index link = 0; link < graph_->edge_count(); ++link) {
    if (courses[link] == Course::idle) {
      idle_links_.push_back(link);
    } else {
      const Edge edge = directed(link);
      inflows_[--first_inflow_[edge.to]] = {link, edge.from};
    }
  }
}

// Kahn's algorithm. Ties decide which links lag, so they go as in EPANET: the node that became ready last comes first,
// and a node's links are taken from the last to the first.
void RoutingPlan::rank_nodes(std::span<const Course> courses) {
  const Index count = graph_->vertex_count();
  ranked_.clear();
  rank_.resize(count);
  frontier_.clear();
  for (Index node = 0; node < count; ++node) {
    if (waiting_inflows_[node] == 0) ready_.push_back(node);
  }
  Index first_unranked = 0;
  for (Index rank = 0; rank < count; ++rank) {
    if (ready_.empty()) ready_.push_back(break_cycle(first_unranked));
    const Index node = ready_.back();
    ready_.pop_back();
    waiting_inflows_[node] = 0;
    rank_[node] = rank;
    ranked_.push_back(node);
    frontier_.push_back(node);
    const std::span<const Graph::Step> steps = graph_->steps(node);
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      const Course outward = step->arc.reversed() ? Course::backward : Course::forward;
      // A node that was taken early to break a cycle counts on below 0.
      if (courses[step->arc.edge()] == outward && --waiting_inflows_[step->target] == 0) ready_.push_back(step->target);
    }
  }
}

/// A node to take before its turn: a neighbour of the most recently ranked node that has one waiting, or else any.
Index RoutingPlan::break_cycle(Index& first_unranked) {
  for (; !frontier_.empty(); frontier_.pop_back()) {
    const std::span<const Graph::Step> steps = graph_->steps(frontier_.back());
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      if (waiting_inflows_[step->target] > 0) return step->target;
    }
  }
  while (waiting_inflows_[first_unranked] <= 0) ++first_unranked;
  return first_unranked;
}

// Tarjan's search for strongly connected components, against the flow, which finds them upstream first. A node's entry
// is its position among the open nodes.
void RoutingPlan::gather_upstream(Index root) {
  const auto enter = [this](Index node) {
    lowest_entry_[node] = static_cast<Index>(open_nodes_.size());
    open_nodes_.push_back(node);
    return Search{node, first_inflow_[node], lowest_entry_[node]};
  };
  Search search = enter(root);
  while (true) {
    if (search.next_inflow < first_inflow_[search.node + 1]) {
      const Index upstream = inflows_[search.next_inflow].upstream;
      if (lowest_entry_[upstream] == not_entered) {
        searches_.push_back(search);
        search = enter(upstream);
      } else {
        lowest_entry_[search.node] = std::min(lowest_entry_[search.node], lowest_entry_[upstream]);
        ++search.next_inflow;
      }
      continue;
    }
    if (lowest_entry_[search.node] == search.entry) place_group(search.entry);
    if (searches_.empty()) return;
    search = searches_.back();
    searches_.pop_back();
  }
}

void RoutingPlan::place_group(std::size_t first_open) {
  const std::span<Index> group = std::span(open_nodes_).subspan(first_open);
  if (group.size() > 1) std::sort(group.begin(), group.end(), [this](Index a, Index b) { return rank_[a] < rank_[b]; });
  for (const Index node : group) place(node);
  stops_[stops_.size() - group.size()].group_size = static_cast<Index>(group.size());
  open_nodes_.resize(first_open);
}

void RoutingPlan::place(Index node) {
  stops_.push_back({node, first_inflow_[node], first_inflow_[node + 1] - first_inflow_[node]});
  for (Index at = first_inflow_[node]; at < first_inflow_[node + 1]; ++at) {
    Inflow& inflow = inflows_[at];
    if (rank_[inflow.upstream] < rank_[node]) continue;
    inflow.timing = lowest_entry_[inflow.upstream] == already_placed ? Timing::lagging : Timing::returning;
  }
  lowest_entry_[node] = already_placed;
}

}  // namespace loopflow
