#include "analysis/check/zones.hpp"

#include <algorithm>

#include "engine/topology/graph.hpp"

namespace loopflow::check {
namespace {

bool is_one_way_when_active(LinkType type) { return type == LinkType::prv || type == LinkType::psv; }

/// `holds_open` is true if a valve is made to stand open, whatever its setting.
void allow_opening(Capability& capability, LinkType type, bool holds_open) {
  capability.opens = true;
  if (type == LinkType::pump || type == LinkType::check_valve_pipe) return;
  capability.reverses |= holds_open || !is_one_way_when_active(type);
}

void add_heads(const Network& network, const Node& node, Zone& zone) {
  const auto add = [&](double head) {
    zone.lowest_head = std::min(zone.lowest_head, head);
    zone.highest_head = std::max(zone.highest_head, head);
  };
  if (node.tank) {
    add(node.tank->min_head);
    add(node.tank->max_head);
  } else if (node.head_pattern == no_index) {
    add(node.elevation);
  } else {
    for (const double factor : network.patterns[node.head_pattern].factors) add(node.elevation * factor);
  }
}

}  // namespace

std::vector<Capability> find_capabilities(const Network& network) {
  std::vector<Capability> capabilities(network.links.size());
  for (Index i = 0; i < network.link_count(); ++i) {
    const Link& link = network.links[i];
    capabilities[i].keeps_setting = link.initial_status == LinkStatus::active;
    capabilities[i].is_controlled = link.pump && link.pump->speed_pattern != no_index;
    if (!is_closed(link.initial_status) || capabilities[i].is_controlled) {
      allow_opening(capabilities[i], link.type, link.initial_status == LinkStatus::open);
    }
  }
  const auto command = [&](Index link, bool closes, bool holds_open) {
    capabilities[link].is_controlled = true;
    capabilities[link].keeps_setting = false;
    if (!closes) allow_opening(capabilities[link], network.links[link].type, holds_open);
  };
  for (const Control& control : network.controls) {
    if (control.enabled) command(control.link, is_closed(control.status), control.status == LinkStatus::open);
  }
  for (const Rule& rule : network.rules) {
    if (!rule.enabled) continue;
    for (const std::vector<Action>* actions : {&rule.then_actions, &rule.else_actions}) {
      for (const Action& action : *actions) {
        command(action.link, action.status == RuleStatus::closed, action.status == RuleStatus::open);
      }
    }
  }
  return capabilities;
}

double base_demand(const Network& network, const Node& node) {
  double sum = 0;
  for (const Demand& demand : node.demands) sum += demand.base;
  return sum * network.hydraulics.demand_multiplier;
}

bool is_source(const Node& node) {
  return node.type != NodeType::junction ||
         std::any_of(node.demands.begin(), node.demands.end(), [](const Demand& demand) { return demand.base < 0; });
}

Zones::Zones(const Network& network, const std::function<bool(Index link)>& joins)
    : zone_of_(network.nodes.size(), no_index) {
  DisjointSets sets(network.node_count());
  for (Index i = 0; i < network.link_count(); ++i) {
    if (joins(i)) sets.join(network.links[i].from, network.links[i].to);
  }
  for (Index i = 0; i < network.node_count(); ++i) {
    Index& index = zone_of_[sets.find(i)];
    if (index == no_index) {
      index = static_cast<Index>(zones_.size());
      zones_.emplace_back();
    }
    zone_of_[i] = index;
    Zone& zone = zones_[index];
    const Node& node = network.nodes[i];
    zone.nodes.push_back(i);
    zone.demand += std::max(base_demand(network, node), 0.0);
    zone.has_source |= is_source(node);
    zone.has_inflow |= is_source(node) && network.is_junction(i);
    if (!network.is_junction(i)) add_heads(network, node, zone);
  }
}

}  // namespace loopflow::check
