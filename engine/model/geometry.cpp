#include "engine/model/geometry.hpp"

#include <cmath>

#include "engine/model/units.hpp"

namespace loopflow {
namespace {

double length_factor(const Network& network) { return is_metric(network.hydraulics.flow_unit) ? meters_per_foot : 1; }

}  // namespace

double interpolate(std::span<const double> x, std::span<const double> y, double at) {
  constexpr double negligible_width = 1e-6;
  if (at <= x.front()) return y.front();
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (x[i] < at) continue;
    const double width = x[i] - x[i - 1];
    return std::abs(width) < negligible_width ? y[i] : y[i] - (x[i] - at) * (y[i] - y[i - 1]) / width;
  }
  return y.back();
}

double tank_volume(const Network& network, const Node& node, double head) {
  const Tank& tank = *node.tank;
  if (tank.volume_curve == no_index) return tank.min_volume + (head - tank.min_head) * tank.area;
  const Curve& curve = network.curves[tank.volume_curve];
  const double length = length_factor(network);
  return interpolate(curve.x, curve.y, (head - node.elevation) * length) / (length * length * length);
}

double tank_head(const Network& network, const Node& node, double volume) {
  const Tank& tank = *node.tank;
  if (tank.volume_curve == no_index) return tank.min_head + (volume - tank.min_volume) / tank.area;
  const Curve& curve = network.curves[tank.volume_curve];
  const double length = length_factor(network);
  return node.elevation + interpolate(curve.y, curve.x, volume * (length * length * length)) / length;
}

}  // namespace loopflow
