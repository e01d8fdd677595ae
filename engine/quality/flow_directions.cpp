#include "engine/quality/flow_directions.hpp"

#include <utility>

namespace loopflow {

FlowDirections::FlowDirections(Graph graph)
    : graph_(std::move(graph)),
      courses_(graph_.edge_count(), Course::idle),
      nodes_(graph_.vertex_count()),
      neighbours_(2 * courses_.size()),
      is_stale_(nodes_.size()) {
  for (Index node = 1; node < graph_.vertex_count(); ++node) {
    nodes_[node].first = nodes_[node - 1].first + graph_.degree(node - 1);
  }
}

void FlowDirections::set_course(Index link, Course course) {
  courses_[link] = course;
  for (const Index node : {graph_.edge(link).from, graph_.edge(link).to}) {
    if (!is_stale_[node]) stale_nodes_.push_back(node);
    is_stale_[node] = true;
  }
}

bool FlowDirections::update() {
  if (stale_nodes_.empty()) return false;
  for (const Index node : stale_nodes_) {
    list_links_of(node);
    is_stale_[node] = false;
  }
  stale_nodes_.clear();
  return true;
}

void FlowDirections::list_links_of(Index node) {
  Lists& lists = nodes_[node] = {.first = nodes_[node].first};
  Index next = lists.first;
  const std::span<const Graph::Step> steps = graph_.steps(node);
  for (const bool inward : {true, false}) {
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      const Course course = courses_[step->arc.edge()];
      if (course == Course::idle || runs_toward_source_of(step->arc, course) != inward) continue;
      ++(inward ? lists.inflows : lists.outflows);
      if (is_steady(course)) ++(inward ? lists.steady_inflows : lists.steady_outflows);
      if (inward || is_steady(course)) neighbours_[next++] = {step->arc.edge(), step->target};
    }
  }
}

}  // namespace loopflow
