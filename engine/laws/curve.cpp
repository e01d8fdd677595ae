#include "engine/laws/curve.hpp"

#include <algorithm>

#include "engine/model/units.hpp"

namespace loopflow {

Segment curve_segment(const Network& network, Index curve, double flow) {
  const double per_flow = flow_factor(network.hydraulics.flow_unit);
  const double per_head = is_metric(network.hydraulics.flow_unit) ? meters_per_foot : 1;
  const std::vector<double>& x = network.curves[curve].x;
  const std::vector<double>& y = network.curves[curve].y;
  if (x.size() == 1) return {0, x[0] > 0 ? y[0] / x[0] * per_flow / per_head : 0};
  const auto end = std::lower_bound(x.begin() + 1, x.end() - 1, flow * per_flow) - x.begin();
  const double slope = (y[end] - y[end - 1]) / (x[end] - x[end - 1]);
  return {(y[end - 1] - slope * x[end - 1]) / per_head, slope * per_flow / per_head};
}

}  // namespace loopflow
