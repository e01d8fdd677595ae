#include "engine/study/scenarios.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/editing/demands.hpp"
#include "engine/model/editing/tanks.hpp"
#include "engine/model/error.hpp"
#include "engine/model/units.hpp"
#include "engine/simulation/operations.hpp"
#include "engine/study/cases/edited_network.hpp"

namespace loopflow {
namespace {

/// `unit` turns the engine's value into the model's.
double changed(double value, const Change& change, double unit) {
  return change.scales ? value * change.value : change.value / unit;
}

void change_node(Node& node, const Change& change, const Units& units) {
  const Index pattern = change.property == ScenarioProperty::pattern ? static_cast<Index>(change.value) - 1 : no_index;
  if (change.property == ScenarioProperty::demand && change.scales) {
    scale_demands(node, change.value);
  } else if (change.property == ScenarioProperty::demand) {
    set_total_demand(node, change.value / units.flow);
  } else if (change.property == ScenarioProperty::emitter) {
    node.emitter = changed(node.emitter, change, units.emitter);
  } else if (change.property == ScenarioProperty::level && node.tank) {
    set_tank_initial_level(node, changed(node.tank->initial_head - node.elevation, change, units.length));
  } else if (change.property == ScenarioProperty::level) {
    node.elevation = changed(node.elevation, change, units.length);
  } else if (node.type == NodeType::reservoir) {
    node.head_pattern = pattern;
  } else {
    set_demand_patterns(node, pattern);
  }
}

void change_link_status(Link& link, ScenarioStatus status) {
  link.initial_status = status == ScenarioStatus::closed ? LinkStatus::closed
                        : status == ScenarioStatus::open ? LinkStatus::open
                                                         : LinkStatus::active;
  if (link.pump && status == ScenarioStatus::open && link.initial_setting <= 0) link.initial_setting = 1;
  // A check valve would open again by itself.
  if (link.type == LinkType::check_valve_pipe && status == ScenarioStatus::closed) link.type = LinkType::pipe;
}

void change_link(Link& link, const Link& original, const Change& change, const Units& units) {
  if (change.property == ScenarioProperty::diameter) {
    link.diameter = changed(link.diameter, change, units.diameter);
  } else if (change.property == ScenarioProperty::roughness) {
    link.roughness = changed(link.roughness, change, units.roughness);
  } else if (change.property == ScenarioProperty::status) {
    link.type = original.type;
    change_link_status(link, static_cast<ScenarioStatus>(static_cast<int>(change.value)));
  } else if (change.property == ScenarioProperty::speed_pattern) {
    link.pump->speed_pattern = static_cast<Index>(change.value) - 1;
  } else {
    link.initial_setting = changed(link.initial_setting, change, units.setting(link.type));
    // As in [STATUS], a value puts a link to work.
    if (!change.scales) link.initial_status = link.pump ? LinkStatus::open : LinkStatus::active;
    if (link.pump && link.initial_setting <= 0) link.initial_status = LinkStatus::closed;
  }
}

bool is_valid_level(const Network& network, const Node& node, double level) {
  if (!node.tank) return true;
  try {
    Node tank = node;
    set_tank_initial_level(tank, level / Units(network).length);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

bool has_property(const Network& network, ScenarioProperty property, Index element) {
  switch (property) {
    case ScenarioProperty::demand:
    case ScenarioProperty::emitter: return network.is_junction(element);
    case ScenarioProperty::level: return !network.is_junction(element);
    case ScenarioProperty::pattern: return !network.nodes[element].tank;
    case ScenarioProperty::diameter: return !network.links[element].pump;
    case ScenarioProperty::roughness: return is_pipe(network.links[element].type);
    case ScenarioProperty::setting: return has_setting(network.links[element].type);
    case ScenarioProperty::speed_pattern: return network.links[element].type == LinkType::pump;
    case ScenarioProperty::status:
    case ScenarioProperty::demand_multiplier: break;
  }
  return true;
}

std::vector<Index> all_with_property(const Network& network, ScenarioProperty property) {
  const bool is_of_pipes = property == ScenarioProperty::diameter || property == ScenarioProperty::status;
  std::vector<Index> elements;
  for (Index element = 0; element < (is_node_property(property) ? network.node_count() : network.link_count());
       ++element) {
    const bool is_unusual = is_node_property(property) ? network.nodes[element].type == NodeType::reservoir
                                                       : is_of_pipes && !is_pipe(network.links[element].type);
    if (!is_unusual && has_property(network, property, element)) elements.push_back(element);
  }
  return elements;
}

bool has_valid_value(const Network& network, const Change& change, Index element) {
  const double value = change.value;
  const auto is_choice = [&](std::size_t last) {
    return !change.scales && value >= 0 && value <= static_cast<double>(last) && value == std::floor(value);
  };
  if (!std::isfinite(value) || (change.scales && value < 0)) return false;
  switch (change.property) {
    case ScenarioProperty::demand: return true;
    case ScenarioProperty::level: return change.scales || is_valid_level(network, network.nodes[element], value);
    case ScenarioProperty::pattern:
    case ScenarioProperty::speed_pattern: return is_choice(network.patterns.size());
    case ScenarioProperty::diameter:
    case ScenarioProperty::roughness: return value > 0;
    case ScenarioProperty::status: {
      const LinkType type = network.links[element].type;
      return is_choice(static_cast<std::size_t>(is_valve(type) && has_setting(type) ? ScenarioStatus::active
                                                                                    : ScenarioStatus::open));
    }
    case ScenarioProperty::setting:
    case ScenarioProperty::emitter:
    case ScenarioProperty::demand_multiplier: break;
  }
  return value >= 0;
}

void ScenarioList::apply(std::size_t scenario, EditedNetwork& network) const {
  const Units units(network.get());
  for (std::size_t index = first[scenario]; index < first[scenario + 1]; ++index) {
    const Change& change = changes[index];
    for (const Index element : targets(change)) {
      if (change.property == ScenarioProperty::demand_multiplier) {
        network.demand_multiplier() = changed(network.demand_multiplier(), change, 1);
      } else if (is_node_property(change.property)) {
        change_node(network.node(element), change, units);
      } else {
        change_link(network.link(element), network.original().links[element], change, units);
      }
    }
  }
}

}  // namespace loopflow
