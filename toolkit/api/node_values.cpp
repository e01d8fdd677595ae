// The numbered properties of nodes.

#include <utility>

#include "engine/model/editing/references.hpp"
#include "engine/model/editing/tanks.hpp"
#include "engine/model/geometry.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/element_values.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/property.hpp"

namespace loopflow::toolkit {
namespace {

struct NodeRef {
  Project& project;
  Index position;

  Node* operator->() const { return &node(); }
  Node& node() const { return project.network.nodes[position]; }
  const Network& network() const { return project.network; }
  const Units& units() const { return project.units; }
  bool is_junction() const { return node().type == NodeType::junction; }

  double head() const { return project.state().head[position]; }
  double flow(std::vector<double> HydraulicState::*flows) const {
    return (project.state().*flows)[position] * units().flow;
  }

  // These read 0 at a node that is not a tank.
  double level(double Tank::*head) const {
    return node().tank ? (*node().tank.*head - node().elevation) * units().length : 0;
  }
  double volume_at(double head) const {
    return node().tank ? tank_volume(network(), node(), head) * units().volume : 0;
  }
  double volume(double Tank::*head) const { return node().tank ? volume_at(*node().tank.*head) : 0; }

  const QualitySource& source() const {
    require(static_cast<bool>(node().source), errc::no_source);
    return *node().source;
  }
  Index pattern_at(double index) const {
    return optional_position(network().patterns, rounded(index), errc::undefined_pattern);
  }
};

using NodeTable = PropertyTable<NodeRef, EN_FULLDEMAND + 1>;

constexpr bool describes_source(int property) {
  return property == EN_SOURCEQUAL || property == EN_SOURCEPAT || property == EN_SOURCETYPE ||
         property == EN_SOURCEMASS;
}

void require_node_value(bool condition) { require(condition, errc::bad_node_value); }

/// A tank's node, whose dimensions are about to change.
Node& reshaped_tank(NodeRef node) {
  require(static_cast<bool>(node->tank), errc::not_a_tank);
  node.project.quality.network_changed();
  return node.node();
}

/// After the volume at each level has shifted, the water stays at its level.
void keep_level(NodeRef node) { node.project.hydraulics.set_fixed_head(node.position, node.head()); }

/// A tank, whose quality data are about to change; null for a reservoir, which ignores them.
Tank* mixing_tank(NodeRef node) {
  require(!node.is_junction(), errc::not_a_tank);
  return node->tank ? &*reshaped_tank(node).tank : nullptr;
}

QualitySource& edited_source(NodeRef node) {
  if (!node->source) node.project.quality.network_changed();
  return node->source.ensure();
}

template <class Value>
void set_first_demand(NodeRef node, Value Demand::*member, Value value) {
  if (node->demands.empty()) node->demands.emplace_back();
  node->demands.front().*member = value;
  node.project.hydraulics.demand_changed(node.position);
}

void set_elevation(NodeRef node, double elevation) {
  const double rise = elevation - node->elevation;
  if (rise == 0) return;
  if (node->tank) {
    set_tank_elevation(node.node(), elevation);
  } else {
    node->elevation = elevation;
  }
  if (node.is_junction()) return node.project.hydraulics.network_changed();
  node.project.hydraulics.set_fixed_head(node.position, node.head() + rise);
}

void set_level(NodeRef node, double level) {
  require(!node.is_junction(), errc::not_a_tank);
  if (node->tank) {
    set_tank_initial_level(node.node(), level);
  } else {
    node->elevation = level;
  }
  node.project.hydraulics.set_fixed_head(node.position, node->tank ? node->tank->initial_head : level);
}

void set_node_pattern(NodeRef node, double index) {
  const Index pattern = node.pattern_at(index);
  if (node.is_junction()) return set_first_demand(node, &Demand::pattern, pattern);
  node->head_pattern = pattern;  // which a tank keeps and ignores
}

void set_emitter(NodeRef node, double coefficient) {
  if (!node.is_junction()) return;
  require_node_value(coefficient >= 0);
  const double before = std::exchange(node->emitter, coefficient / node.units().emitter);
  if (node->emitter != before) node.project.hydraulics.emitter_resized(node.position);
}

constexpr void add_node_inputs(NodeTable& table) {
  table[EN_ELEVATION] = {[](NodeRef node) { return node->elevation * node.units().length; },
                         [](NodeRef node, double value) { set_elevation(node, value / node.units().length); }};
  table[EN_BASEDEMAND] = {
      [](NodeRef node) { return node->demands.empty() ? 0 : node->demands.front().base * node.units().flow; },
      [](NodeRef node, double value) {
        if (node.is_junction()) set_first_demand(node, &Demand::base, value / node.units().flow);
      }};
  table[EN_PATTERN] = {
      [](NodeRef node) { return 1.0 + (node->demands.empty() ? node->head_pattern : node->demands.front().pattern); },
      set_node_pattern};
  table[EN_EMITTER] = {[](NodeRef node) { return node->emitter * node.units().emitter; }, set_emitter};
  table[EN_NODE_INCONTROL] = {
      [](NodeRef node) { return number_of(is_controlled(node.network(), RuleObject::node, node.position)); }};
}

constexpr void add_node_quality(NodeTable& table) {
  table[EN_INITQUAL] = {[](NodeRef node) { return node->initial_quality * node.units().quality; },
                        [](NodeRef node, double value) {
                          require_node_value(value >= 0);
                          node->initial_quality = value / node.units().quality;
                        }};
  table[EN_SOURCEQUAL] = {[](NodeRef node) { return node.source().strength; },
                          [](NodeRef node, double value) {
                            require_node_value(value >= 0);
                            edited_source(node).strength = value;
                          }};
  table[EN_SOURCEPAT] = {[](NodeRef node) { return 1.0 + node.source().pattern; },
                         [](NodeRef node, double value) {
                           require_node_value(value >= 0);
                           edited_source(node).pattern = node.pattern_at(value);
                         }};
  table[EN_SOURCETYPE] = {[](NodeRef node) { return number_of(node.source().type); },
                          [](NodeRef node, double value) {
                            require_node_value(value >= 0);
                            edited_source(node).type = enumerator(rounded(value), SourceType::flow_paced);
                          }};
  table[EN_QUALITY] = {[](NodeRef node) {
    const QualitySimulation* quality = node.project.quality.simulation();
    return quality ? quality->node_quality(node.position) * node.units().quality : 0;
  }};
  table[EN_SOURCEMASS] = {[](NodeRef node) {
    constexpr double epanet_factor = 60;  // from a time when the mass was a rate per second
    node.source();
    const QualitySimulation* quality = node.project.quality.simulation();
    return quality ? epanet_factor * quality->source_mass(node.position) : 0;
  }};
}

constexpr void add_tank_levels(NodeTable& table) {
  table[EN_TANKLEVEL] = {[](NodeRef node) { return node.level(&Tank::initial_head); },
                         [](NodeRef node, double value) { set_level(node, value / node.units().length); }};
  table[EN_MINLEVEL] = {[](NodeRef node) { return node.level(&Tank::min_head); },
                        [](NodeRef node, double value) {
                          require_node_value(value >= 0);
                          set_tank_min_level(node.network(), reshaped_tank(node), value / node.units().length);
                          keep_level(node);
                        }};
  table[EN_MAXLEVEL] = {[](NodeRef node) { return node.level(&Tank::max_head); },
                        [](NodeRef node, double value) {
                          require_node_value(value > 0);
                          set_tank_max_level(node.network(), reshaped_tank(node), value / node.units().length);
                        }};
  table[EN_CANOVERFLOW] = {[](NodeRef node) { return number_of(node->tank && node->tank->can_overflow); },
                           [](NodeRef node, double value) { reshaped_tank(node).tank->can_overflow = value != 0; }};
}

constexpr void add_tank_volumes(NodeTable& table) {
  table[EN_TANKDIAM] = {
      [](NodeRef node) { return node->tank ? std::sqrt(node->tank->area / circle_area(1)) * node.units().length : 0; },
      [](NodeRef node, double value) {
        require_node_value(value > 0);
        set_tank_diameter(reshaped_tank(node), value / node.units().length);
      }};
  table[EN_MINVOLUME] = {[](NodeRef node) { return node.volume(&Tank::min_head); },
                         [](NodeRef node, double value) {
                           require_node_value(value >= 0);
                           set_tank_min_volume(node.network(), reshaped_tank(node), value / node.units().volume);
                           keep_level(node);
                         }};
  table[EN_VOLCURVE] = {[](NodeRef node) { return node->tank ? 1.0 + node->tank->volume_curve : 0; },
                        [](NodeRef node, double value) {
                          // EPANET answers an unknown curve here with the code for a pattern.
                          item_at(node.network().curves, rounded(value), errc::undefined_pattern);
                          set_tank_curve(node.network(), reshaped_tank(node), rounded(value) - 1);
                        }};
  table[EN_INITVOLUME] = {[](NodeRef node) { return node.volume(&Tank::initial_head); }};
  table[EN_MAXVOLUME] = {[](NodeRef node) { return node.volume(&Tank::max_head); }};
  table[EN_TANKVOLUME] = {[](NodeRef node) { return node.volume_at(node.head()); }};
}

constexpr void add_tank_mixing(NodeTable& table) {
  table[EN_MIXMODEL] = {[](NodeRef node) { return node->tank ? number_of(node->tank->mixing) : 0; },
                        [](NodeRef node, double value) {
                          Tank* tank = mixing_tank(node);
                          const MixingModel model = enumerator(rounded(value), MixingModel::last_in_first_out);
                          if (tank) tank->mixing = model;
                        }};
  table[EN_MIXFRACTION] = {[](NodeRef node) { return node->tank ? node->tank->mixing_fraction : 1; },
                           [](NodeRef node, double value) {
                             Tank* tank = mixing_tank(node);
                             require_node_value(value >= 0 && value <= 1);
                             if (tank) tank->mixing_fraction = value;
                           }};
  table[EN_MIXZONEVOL] = {
      [](NodeRef node) { return node->tank ? node->tank->mixing_fraction * node.volume(&Tank::max_head) : 0; }};
  table[EN_TANK_KBULK] = {[](NodeRef node) {
                            // A reservoir from a file shows the global coefficient, though nothing reacts in it.
                            const bool is_read = node.project.editor.is_given_fixed_head(node.position);
                            const double global = is_read ? node.network().quality.bulk_coefficient : 0;
                            return (node->tank ? node->tank->bulk_coefficient : global) * seconds_per_day;
                          },
                          [](NodeRef node, double value) {
                            if (Tank* tank = mixing_tank(node)) tank->bulk_coefficient = value / seconds_per_day;
                          }};
}

constexpr void add_node_results(NodeTable& table) {
  table[EN_HEAD] = {[](NodeRef node) { return node.head() * node.units().length; }};
  table[EN_PRESSURE] = {[](NodeRef node) { return (node.head() - node->elevation) * node.units().pressure; }};
  table[EN_DEMAND] = {[](NodeRef node) { return node.flow(&HydraulicState::outflow); }};
  table[EN_EMITTERFLOW] = {[](NodeRef node) { return node.flow(&HydraulicState::emitter_flow); }};
  table[EN_LEAKAGEFLOW] = {[](NodeRef node) { return node.flow(&HydraulicState::leakage_flow); }};
  table[EN_DEMANDFLOW] = {[](NodeRef node) { return node.flow(&HydraulicState::delivered_demand); }};
  table[EN_FULLDEMAND] = {[](NodeRef node) { return node.flow(&HydraulicState::full_demand); }};
  table[EN_DEMANDDEFICIT] = {[](NodeRef node) {
    const double wanted = node.flow(&HydraulicState::full_demand);
    return wanted > 0 ? std::max(wanted - node.flow(&HydraulicState::delivered_demand), 0.0) : 0;
  }};
}

constexpr NodeTable node_properties = [] {
  NodeTable table;
  add_node_inputs(table);
  add_node_quality(table);
  add_tank_levels(table);
  add_tank_volumes(table);
  add_tank_mixing(table);
  add_node_results(table);
  return table;
}();

}  // namespace

double node_value(Project& project, Index node, int property) {
  return node_properties.getter(property)({project, node});
}

void set_node_value(Project& project, Index node, int property, double value) {
  const auto set = node_properties.setter(property);
  require_finite(errc::bad_node_value, value);
  set({project, node}, value);
}

extern "C" {

int EN_getnodevalue(EN_Project handle, int index, int property, double* out_value) {
  clear_outputs(out_value);
  return with_project(handle, [&](Project& project) {
    const NodeRef node{project, project.node_at(index)};
    // Programs ask every node for its source, so a miss does not pay for an exception.
    if (describes_source(property) && !node->source) return errc::no_source;
    output(out_value) = node_properties.getter(property)(node);
    return 0;
  });
}

int EN_getnodevalues(EN_Project handle, int property, double* out_values) {
  return with_project(handle, [&](Project& project) {
    const auto get = node_properties.getter(property);
    double* values = &output(out_values);
    for (Index rank = 0; rank < project.network.node_count(); ++rank) {
      values[rank] = get({project, project.editor.order().position(rank)});
    }
  });
}

int EN_setnodevalue(EN_Project handle, int index, int property, double value) {
  return with_project(handle,
                      [&](Project& project) { set_node_value(project, project.node_at(index), property, value); });
}

int EN_setjuncdata(EN_Project handle, int index, double elevation, double demand, const char* pattern) {
  return with_project(handle, [&](Project& project) {
    const NodeRef node{project, project.node_at(index)};
    require(node.is_junction(), errc::undefined_node);
    const Network& network = project.network;
    const Index position = optional_id(network.patterns, network.pattern_ids, pattern, errc::undefined_pattern);
    require_finite(errc::bad_node_value, elevation, demand);
    set_first_demand(node, &Demand::base, demand / project.units.flow);
    set_first_demand(node, &Demand::pattern, position);
    set_elevation(node, elevation / project.units.length);
  });
}

int EN_settankdata(EN_Project handle, int index, double elevation, double level, double min_level, double max_level,
                   double diameter, double min_volume, const char* curve) {
  return with_project(handle, [&](Project& project) {
    const Network& network = project.network;
    require(index >= 1 && index <= network.node_count(), errc::not_a_tank);
    const Index position = project.node_at(index);
    Node& node = reshaped_tank({project, position});
    require_finite(errc::bad_node_value, elevation, level, min_level, max_level, diameter, min_volume);
    require_node_value(std::min({level, min_level, max_level, diameter, min_volume}) >= 0);
    const double length = project.units.length;
    const TankShape shape{.elevation = elevation / length,
                          .initial_level = level / length,
                          .min_level = min_level / length,
                          .max_level = max_level / length,
                          .diameter = diameter / length,
                          .min_volume = min_volume / project.units.volume,
                          .volume_curve = optional_id(network.curves, network.curve_ids, curve, errc::undefined_curve)};
    // As in an .inp file, a tank without an area is a reservoir.
    const bool has_fixed_head = diameter == 0 && shape.volume_curve == no_index;
    if (has_fixed_head) project.require_closed_solvers();
    set_tank_shape(network, node, shape);
    if (!has_fixed_head) return;
    project.editor.fix_head(position, node.tank->initial_head);
    project.structure_changed();
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
