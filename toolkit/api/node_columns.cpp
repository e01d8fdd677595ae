// The columns of nodes and of their demands.

#include "engine/model/editing/demands.hpp"
#include "loopflow.h"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/columns.hpp"
#include "toolkit/api/element_values.hpp"

namespace loopflow::toolkit {
namespace {

constexpr unsigned at_junctions = bits_of(NodeType::junction);
constexpr unsigned at_tanks = bits_of(NodeType::tank);
constexpr unsigned at_all_nodes = ~0U;

Node& node_in(Project& project, Row row) { return project.network.nodes[row.element]; }

double get_node_property(Project& project, Row row, int code) { return node_value(project, row.element, code); }
void set_node_property(Project& project, Row row, int code, double value) {
  set_node_value(project, row.element, code, value);
}

double get_node_type(Project& project, Row row, int /*code*/) { return number_of(node_in(project, row).type); }

double get_position(Project& project, Row row, int code) {
  const std::optional<Point>& position = node_in(project, row).position;
  return !position ? NAN : code == LF_X ? position->x : position->y;
}

void set_position(Project& project, Row row, int code, double value) {
  Point position = node_in(project, row).position.value_or(Point{});
  (code == LF_X ? position.x : position.y) = value;
  node_in(project, row).position = position;
}

void move_with_controls(Project& project, Row row, int code, double elevation) {
  const double before = node_in(project, row).elevation;
  set_node_property(project, row, code, elevation);
  for (Control& control : project.network.controls) {
    if (control.node == row.element) control.head = node_in(project, row).elevation + (control.head - before);
  }
}

double get_global_tank_bulk(Project& project, Row /*row*/, int /*code*/) {
  return project.network.quality.bulk_coefficient * seconds_per_day;
}

double get_source(Project& project, Row row, int code) {
  return node_in(project, row).source ? get_node_property(project, row, code) : NAN;
}

void set_source(Project& project, Row row, int code, double value) {
  if (code != EN_SOURCETYPE || value != -1) return set_node_property(project, row, code, value);
  node_in(project, row).source.reset();
  project.quality.network_changed();
}

double get_cylinder_size(Project& project, Row row, int code) {
  return node_in(project, row).tank->volume_curve == no_index ? get_node_property(project, row, code) : NAN;
}

/// A lowest volume that is just the cylinder's stays so, as when a file gives none.
void set_cylinder_size(Project& project, Row row, int code, double value) {
  const Node& node = node_in(project, row);
  const double of_cylinder = node.tank->area * (node.tank->min_head - node.elevation);
  const bool is_plain = std::abs(node.tank->min_volume - of_cylinder) <= 1e-9 * of_cylinder;
  set_node_property(project, row, code, value);
  if (is_plain && node.tank->volume_curve == no_index) set_node_property(project, row, EN_MINVOLUME, 0);
}

/// A file would read 0 as 1.
void set_mixing_fraction(Project& project, Row row, int code, double fraction) {
  require(fraction > 0, errc::bad_node_value);
  set_node_property(project, row, code, fraction);
}

void set_volume_curve(Project& project, Row row, int code, double curve) {
  if (curve == 0) return set_node_property(project, row, EN_TANKDIAM, get_node_property(project, row, EN_TANKDIAM));
  set_node_property(project, row, code, curve);
  project.network.curves[rounded(curve) - 1].type = CurveType::volume;
}

double get_current_level(Project& project, Row row, int /*code*/) {
  return (project.state().head[row.element] - node_in(project, row).elevation) * project.units.length;
}

void set_current_level(Project& project, Row row, int /*code*/, double level) {
  require(project.hydraulics.is_open(), errc::hydraulics_not_open);
  const double initial_head = node_in(project, row).tank->initial_head;
  set_node_property(project, row, EN_TANKLEVEL, level);
  node_in(project, row).tank->initial_head = initial_head;
}

Index pattern_position(const Project& project, double index) {
  return optional_position(project.network.patterns, rounded(index), errc::undefined_pattern);
}

double get_all_demands(Project& project, Row row, int code) {
  const std::vector<Demand>& demands = node_in(project, row).demands;
  if (code == LF_TOTAL_DEMAND) return total_demand(node_in(project, row)) * project.units.flow;
  const Index first = demands.empty() ? no_index : demands.front().pattern;
  return std::ranges::count(demands, first, &Demand::pattern) == std::ssize(demands) ? first + 1 : -1;
}

void set_all_demands(Project& project, Row row, int code, double value) {
  if (code == LF_TOTAL_DEMAND) {
    set_total_demand(node_in(project, row), value / project.units.flow);
  } else {
    set_demand_patterns(node_in(project, row), pattern_position(project, value));
  }
  project.hydraulics.demand_changed(row.element);
}

double get_one_demand(Project& project, Row row, int code) {
  const Demand& demand = node_in(project, row).demands[row.part];
  if (code == LF_OWNER) return project.index_of_node(row.element);
  return code == EN_BASEDEMAND ? demand.base * project.units.flow : demand.pattern + 1;
}

void set_one_demand(Project& project, Row row, int code, double value) {
  Demand& demand = node_in(project, row).demands[row.part];
  if (code == EN_BASEDEMAND) {
    demand.base = value / project.units.flow;
  } else {
    demand.pattern = pattern_position(project, value);
  }
  project.hydraulics.demand_changed(row.element);
}

}  // namespace

Column node_column(int code) {
  switch (code) {
    case LF_TYPE: return {code, at_all_nodes, get_node_type};
    case LF_X:
    case LF_Y: return {code, at_all_nodes, get_position, set_position, is_any_number};
    case EN_ELEVATION: return {code, at_all_nodes, get_node_property, move_with_controls, is_any_number};
    case LF_GLOBAL_BULK: return {code, at_tanks, get_global_tank_bulk};
    case LF_TOTAL_DEMAND: return {code, at_junctions, get_all_demands, set_all_demands, is_any_number};
    case LF_DEMAND_PATTERN: return {code, at_junctions, get_all_demands, set_all_demands};
    case LF_CURRENT_LEVEL: return {code, at_tanks, get_current_level, set_current_level};
    case EN_BASEDEMAND:
    case EN_EMITTER: return {code, at_junctions, get_node_property, set_node_property, is_not_negative};
    case EN_PATTERN: return {code, ~at_tanks, get_node_property, set_node_property};
    case EN_SOURCEQUAL:
    case EN_SOURCEPAT:
    case EN_SOURCETYPE:
    case EN_SOURCEMASS: return {code, at_all_nodes, get_source, set_source};
    case EN_MINLEVEL: return {code, at_tanks, get_node_property, set_cylinder_size};
    case EN_MIXFRACTION: return {code, at_tanks, get_node_property, set_mixing_fraction};
    case EN_TANKDIAM: return {code, at_tanks, get_cylinder_size, set_cylinder_size};
    case EN_MINVOLUME: return {code, at_tanks, get_cylinder_size, set_node_property};
    case EN_VOLCURVE: return {code, at_tanks, get_node_property, set_volume_curve};
    default: break;
  }
  const bool is_of_tanks = code == EN_TANKLEVEL || (code >= EN_INITVOLUME && code <= EN_CANOVERFLOW);
  return {enumerator(code, EN_FULLDEMAND), is_of_tanks ? at_tanks : at_all_nodes, get_node_property, set_node_property};
}

Column demand_column(int code) {
  require(code == LF_OWNER || code == EN_BASEDEMAND || code == EN_PATTERN, errc::bad_parameter);
  return {code, at_junctions, get_one_demand, code == LF_OWNER ? nullptr : set_one_demand,
          code == EN_BASEDEMAND ? is_any_number : nullptr};
}

}  // namespace loopflow::toolkit
