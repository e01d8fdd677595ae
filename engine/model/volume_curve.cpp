#include "engine/model/volume_curve.hpp"

#include <algorithm>

#include "engine/model/units.hpp"

namespace loopflow {

bool has_falling_curve(const Network& network, const Node& tank) {
  if (tank.tank->volume_curve == no_index) return false;
  const std::vector<double>& volumes = network.curves[tank.tank->volume_curve].y;
  return !std::is_sorted(volumes.begin(), volumes.end());
}

bool has_exchanged_curve(const Network& network, const Node& tank) {
  if (tank.tank->volume_curve == no_index) return false;
  const Curve& curve = network.curves[tank.tank->volume_curve];
  constexpr double far_above = 3;
  const double reach = far_above * (tank.tank->max_head - tank.elevation) * Units(network).length;
  return !curve.x.empty() && curve.x.back() > reach && curve.y.back() <= reach;
}

}  // namespace loopflow
