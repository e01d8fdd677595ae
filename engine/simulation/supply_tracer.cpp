#include "engine/simulation/supply_tracer.hpp"

#include <algorithm>
#include <cstring>
#include <iterator>
#include <utility>

namespace loopflow {

Disconnection SupplyTracer::trace(const HydraulicState& state, const std::vector<double>& demand) {
  if (!graph_) {
    graph_ = network_graph(*network_);
    one_way_.clear();
    for (const Link& link : network_->links) {
      one_way_.push_back(static_cast<char>(link.type == LinkType::check_valve_pipe || link.type == LinkType::prv ||
                                           link.type == LinkType::psv));
    }
    trace_from_storage(state);
  } else if (std::memcmp(statuses_.data(), state.status.data(), statuses_.size()) != 0) {
    trace_from_storage(state);
  }
  const auto has_demand = [&](Index node) { return demand[node] > 0; };
  if (std::none_of(unreached_.begin(), unreached_.end(), has_demand)) return {};

  std::vector<char> supplied = reached_;
  std::vector<Index> wells;
  std::copy_if(unreached_.begin(), unreached_.end(), std::back_inserter(wells),
               [&](Index node) { return demand[node] < 0; });
  spread(std::move(wells), supplied);
  Disconnection found;
  std::copy_if(unreached_.begin(), unreached_.end(), std::back_inserter(found.nodes),
               [&](Index node) { return supplied[node] == 0 && has_demand(node); });
  find_blocking_links(supplied, found);
  return found;
}

void SupplyTracer::trace_from_storage(const HydraulicState& state) {
  statuses_ = state.status;
  reached_.assign(network_->nodes.size(), 0);
  std::vector<Index> storage(network_->node_count() - network_->junction_count);
  std::iota(storage.begin(), storage.end(), network_->junction_count);
  spread(std::move(storage), reached_);
  unreached_.clear();
  for (Index node = 0; node < network_->junction_count; ++node) {
    if (reached_[node] == 0) unreached_.push_back(node);
  }
}

void SupplyTracer::spread(std::vector<Index> front, std::vector<char>& supplied) const {
  for (const Index node : front) supplied[node] = 1;
  for (std::size_t next = 0; next < front.size(); ++next) {
    for (const Graph::Step& step : graph_->steps(front[next])) {
      const Index link = step.arc.edge();
      if (supplied[step.target] != 0 || is_closed(statuses_[link]) || (one_way_[link] != 0 && step.arc.reversed()))
        continue;
      supplied[step.target] = 1;
      front.push_back(step.target);
    }
  }
}

// Searching depth first from the last node, and each node's last link first, finds first the link that EPANET names.
void SupplyTracer::find_blocking_links(const std::vector<char>& supplied, Disconnection& found) const {
  std::vector<char> visited(supplied.size());
  std::vector<Index> stack;
  for (auto start = found.nodes.rbegin(); start != found.nodes.rend(); ++start) {
    if (std::exchange(visited[*start], 1) == 0) stack.push_back(*start);
    while (!stack.empty()) {
      const std::span<const Graph::Step> steps = graph_->steps(stack.back());
      stack.pop_back();
      for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        if (supplied[step->target] != 0) {
          found.blocking_links.push_back(step->arc.edge());
        } else if (std::exchange(visited[step->target], 1) == 0) {
          stack.push_back(step->target);
        }
      }
    }
    if (start == found.nodes.rbegin() && !found.blocking_links.empty())
      found.blamed_link = found.blocking_links.front();
  }
}

}  // namespace loopflow
