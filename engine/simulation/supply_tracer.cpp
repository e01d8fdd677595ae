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
    is_gate_ = one_way_;
    district_of_.clear();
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
  spread(wells, supplied);
  Disconnection found;
  std::copy_if(unreached_.begin(), unreached_.end(), std::back_inserter(found.nodes),
               [&](Index node) { return supplied[district_of_[node]] == 0 && has_demand(node); });
  find_blocking_links(supplied, found);
  return found;
}

void SupplyTracer::find_districts() {
  DisjointSets joined(graph_->vertex_count());
  gates_.clear();
  for (Index link = 0; link < graph_->edge_count(); ++link) {
    if (is_gate_[link] != 0) {
      gates_.push_back(link);
    } else {
      joined.join(graph_->edge(link).from, graph_->edge(link).to);
    }
  }
  district_of_.assign(graph_->vertex_count(), no_index);
  Index count = 0;
  for (Index node = 0; node < graph_->vertex_count(); ++node) {
    Index& district = district_of_[joined.find(node)];
    if (district == no_index) district = count++;
    district_of_[node] = district;
  }
  std::vector<Edge> between;
  between.reserve(gates_.size());
  for (const Index link : gates_)
    between.push_back({district_of_[graph_->edge(link).from], district_of_[graph_->edge(link).to]});
  districts_ = Graph(count, std::move(between));
  reached_.clear();
}

void SupplyTracer::trace_from_storage(const HydraulicState& state) {
  statuses_ = state.status;
  bool has_new_gate = district_of_.empty();
  for (std::size_t link = 0; link < statuses_.size(); ++link) {
    if (is_closed(statuses_[link]) && std::exchange(is_gate_[link], 1) == 0) has_new_gate = true;
  }
  if (has_new_gate) find_districts();

  std::vector<Index> storage(network_->node_count() - network_->junction_count);
  std::iota(storage.begin(), storage.end(), network_->junction_count);
  std::vector<char> reached(districts_.vertex_count());
  spread(storage, reached);
  if (reached == reached_) return;
  reached_ = std::move(reached);
  unreached_.clear();
  for (Index node = 0; node < network_->junction_count; ++node) {
    if (reached_[district_of_[node]] == 0) unreached_.push_back(node);
  }
}

void SupplyTracer::spread(const std::vector<Index>& nodes, std::vector<char>& supplied) const {
  std::vector<Index> front;
  const auto reach = [&](Index district) {
    if (std::exchange(supplied[district], 1) == 0) front.push_back(district);
  };
  for (const Index node : nodes) reach(district_of_[node]);
  while (!front.empty()) {
    const std::span<const Graph::Step> steps = districts_.steps(front.back());
    front.pop_back();
    for (const Graph::Step& step : steps) {
      const Index link = gates_[step.arc.edge()];
      if (!is_closed(statuses_[link]) && (one_way_[link] == 0 || !step.arc.reversed())) reach(step.target);
    }
  }
}

// Searching depth first from the last node, and each node's last link first, finds first the link that EPANET names.
void SupplyTracer::find_blocking_links(const std::vector<char>& supplied, Disconnection& found) const {
  std::vector<char> visited(district_of_.size());
  std::vector<Index> stack;
  for (auto start = found.nodes.rbegin(); start != found.nodes.rend(); ++start) {
    if (std::exchange(visited[*start], 1) == 0) stack.push_back(*start);
    while (!stack.empty()) {
      const std::span<const Graph::Step> steps = graph_->steps(stack.back());
      stack.pop_back();
      for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        if (supplied[district_of_[step->target]] != 0) {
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
