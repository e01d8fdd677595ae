#include "engine/model/editing/tanks.hpp"

#include <algorithm>

#include "engine/model/error_codes.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/units.hpp"

namespace loopflow {
namespace {

/// Ft. A level that was read from a tank, converted and given back must still be in range.
constexpr double level_rounding = 1e-9;

void require_ascending(double lower, double upper) { require(lower <= upper + level_rounding, errc::bad_tank_levels); }

void require_on_curve(const Network& network, Index curve, double level) {
  if (curve == no_index) return;
  const std::vector<double>& levels = network.curves[curve].x;
  require(!levels.empty(), errc::bad_tank_levels);
  const double length = Units(network).length;
  require_ascending(levels.front() / length, level);
  require_ascending(level, levels.back() / length);
}

/// The tank, for a change to its dimensions.
Tank& reshaped(Node& node) {
  node.tank->missed_limits = {};
  return *node.tank;
}

double cylinder_min_volume(const Node& node) { return node.tank->area * (node.tank->min_head - node.elevation); }

void adopt_curve(const Network& network, Node& node, Index curve) {
  Tank& tank = reshaped(node);
  const Curve& points = network.curves[curve];
  const double length = Units(network).length;
  tank.volume_curve = curve;
  tank.min_volume = tank_volume(network, node, tank.min_head);
  if (points.x.size() < 2) return;
  tank.area = (points.y.back() - points.y.front()) / (points.x.back() - points.x.front()) / (length * length);
}

}  // namespace

void set_tank_shape(const Network& network, Node& node, const TankShape& shape) {
  require(shape.min_level <= shape.initial_level && shape.initial_level <= shape.max_level, errc::bad_tank_levels);
  require_on_curve(network, shape.volume_curve, shape.min_level);
  require_on_curve(network, shape.volume_curve, shape.max_level);
  Tank& tank = reshaped(node);
  node.elevation = shape.elevation;
  tank.initial_head = shape.elevation + shape.initial_level;
  tank.min_head = shape.elevation + shape.min_level;
  tank.max_head = shape.elevation + shape.max_level;
  if (shape.volume_curve != no_index) return adopt_curve(network, node, shape.volume_curve);
  set_tank_diameter(node, shape.diameter);
  set_tank_min_volume(network, node, shape.min_volume);
}

void set_tank_elevation(Node& node, double elevation) {
  const double rise = elevation - node.elevation;
  Tank& tank = reshaped(node);
  for (double* head : {&node.elevation, &tank.initial_head, &tank.min_head, &tank.max_head}) *head += rise;
}

void set_tank_initial_level(Node& node, double level) {
  Tank& tank = *node.tank;
  const double head = node.elevation + level;
  require_ascending(tank.min_head, head);
  require_ascending(head, tank.max_head);
  tank.initial_head = std::min(std::max(head, tank.min_head), tank.max_head);
}

void set_tank_min_level(const Network& network, Node& node, double level) {
  Tank& tank = reshaped(node);
  const double head = node.elevation + level;
  require(head < tank.max_head, errc::bad_tank_levels);
  require_ascending(head, tank.initial_head);
  require_on_curve(network, tank.volume_curve, level);
  tank.min_head = std::min(head, tank.initial_head);
  if (tank.volume_curve != no_index) tank.min_volume = tank_volume(network, node, tank.min_head);
}

void set_tank_max_level(const Network& network, Node& node, double level) {
  Tank& tank = reshaped(node);
  const double head = node.elevation + level;
  const double lowest = std::max(tank.min_head, tank.initial_head);
  require_ascending(lowest, head);
  require_on_curve(network, tank.volume_curve, level);
  tank.max_head = std::max(head, lowest);
}

void set_tank_diameter(Node& node, double diameter) {
  Tank& tank = reshaped(node);
  tank.area = circle_area(diameter);
  if (tank.volume_curve != no_index) tank.min_volume = cylinder_min_volume(node);
  tank.volume_curve = no_index;
}

void set_tank_min_volume(const Network& network, Node& node, double volume) {
  Tank& tank = reshaped(node);
  if (tank.volume_curve == no_index) {
    tank.min_volume = volume > 0 ? volume : cylinder_min_volume(node);
    return;
  }
  const std::vector<double>& volumes = network.curves[tank.volume_curve].y;
  require(!volumes.empty(), errc::bad_tank_levels);
  require_ascending(volumes.front() / Units(network).volume, volume);
  const double head = tank_head(network, node, volume);
  require_ascending(head, tank.initial_head);
  tank.min_head = std::min(head, tank.initial_head);
  tank.min_volume = volume;
}

void set_tank_curve(const Network& network, Node& node, Index curve) {
  require_on_curve(network, curve, node.tank->min_head - node.elevation);
  require_on_curve(network, curve, node.tank->max_head - node.elevation);
  adopt_curve(network, node, curve);
}

}  // namespace loopflow
