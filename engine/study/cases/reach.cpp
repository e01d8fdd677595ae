#include "engine/study/cases/reach.hpp"

#include <algorithm>
#include <utility>

#include "engine/laws/link_law.hpp"
#include "engine/solver/newton/layout.hpp"
#include "engine/solver/rescue/restraint.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {
namespace {

std::vector<char> passable_arcs(const Network& network, const HydraulicState& state) {
  std::vector<char> passes(2 * network.links.size());
  for (Index link = 0; link < network.link_count(); ++link) {
    if (is_placeholder(network, network.links[link])) continue;
    const Restraint restraint = restraint_of(network, state, link);
    passes[Arc(link, false).code()] = static_cast<char>(restraint.most_flow > 0);
    passes[Arc(link, true).code()] = static_cast<char>(restraint.least_flow < 0);
  }
  for (const Control& control : network.controls) {
    if (!control.enabled || !is_pressure_control(network, control) || is_closed(control.status)) continue;
    const LinkType type = network.links[control.link].type;
    passes[Arc(control.link, false).code()] = 1;
    if (type != LinkType::pump && !regulates_pressure(type, control.setting))
      passes[Arc(control.link, true).code()] = 1;
  }
  return passes;
}

}  // namespace

bool is_placeholder(const Network& network, const Link& link) {
  constexpr double least_real_diameter = 0.02;  // ft
  return is_pipe(link.type) && link.diameter < least_real_diameter &&
         is_hair_thin(make_conduit(network, link, no_setting));
}

Reach::Reach(const Network& network, const HydraulicState& state)
    : junction_count_(network.junction_count),
      graph_(network_graph(network)),
      passes_(passable_arcs(network, state)),
      feed_(network.nodes.size(), unreached_mark) {
  std::vector<Index> front;
  for (Index node = 0; node < network.node_count(); ++node) {
    if (network.is_junction(node) && state.full_demand[node] >= 0) continue;
    feed_[node] = source_mark;
    front.push_back(node);
  }
  for (std::size_t next = 0; next < front.size(); ++next) {
    for (const Graph::Step& step : graph_.steps(front[next])) {
      if (reaches(step.target) || !passes(step.arc)) continue;
      feed_[step.target] = step.arc.edge();
      front.push_back(step.target);
    }
  }
  for (Index node = 0; node < junction_count_; ++node) {
    if (!reaches(node)) unreached_.push_back(node);
  }
}

bool Reach::has_same_ways(const Network& network, const HydraulicState& state) const {
  return passes_ == passable_arcs(network, state);
}

void Reach::cut_off_by(std::span<const Index> shut, std::span<const Index> drained, Scratch& scratch,
                       std::vector<Index>& lost) const {
  scratch.is_lost.resize(feed_.size());
  scratch.is_shut.resize(graph_.edge_count());
  lost.clear();
  const auto lose = [&](Index node) {
    if (std::exchange(scratch.is_lost[node], 1) == 0) lost.push_back(node);
  };
  for (const Index link : shut) {
    scratch.is_shut[link] = 1;
    for (const Index end : {graph_.edge(link).from, graph_.edge(link).to}) {
      if (feed_[end] == link) lose(end);
    }
  }
  for (const Index node : drained) {
    if (node < junction_count_ && reaches(node)) lose(node);
  }
  gather_dependents(scratch, lost);
  find_other_ways(scratch, lost);
  std::erase_if(lost, [&](Index node) { return std::exchange(scratch.is_lost[node], 0) == 0; });
  for (const Index link : shut) scratch.is_shut[link] = 0;
}

void Reach::gather_dependents(Scratch& scratch, std::vector<Index>& lost) const {
  for (std::size_t next = 0; next < lost.size(); ++next) {
    for (const Graph::Step& step : graph_.steps(lost[next])) {
      if (feed_[step.target] != step.arc.edge() || scratch.is_lost[step.target] != 0) continue;
      scratch.is_lost[step.target] = 1;
      lost.push_back(step.target);
    }
  }
}

void Reach::find_other_ways(Scratch& scratch, const std::vector<Index>& lost) const {
  const auto is_way = [&](Arc arc) { return passes(arc) && scratch.is_shut[arc.edge()] == 0; };
  const auto brings_water = [&](const Graph::Step& step) {
    return scratch.is_lost[step.target] == 0 && reaches(step.target) && is_way(step.arc.opposite());
  };
  for (const Index start : lost) {
    if (scratch.is_lost[start] == 0 || std::ranges::none_of(graph_.steps(start), brings_water)) continue;
    scratch.is_lost[start] = 0;
    scratch.front.assign(1, start);
    for (std::size_t next = 0; next < scratch.front.size(); ++next) {
      for (const Graph::Step& step : graph_.steps(scratch.front[next])) {
        if (scratch.is_lost[step.target] == 0 || !is_way(step.arc)) continue;
        scratch.is_lost[step.target] = 0;
        scratch.front.push_back(step.target);
      }
    }
  }
}

}  // namespace loopflow
