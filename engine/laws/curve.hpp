#pragma once

#include "engine/model/network.hpp"

namespace loopflow {

/// A straight line, head = intercept + slope * flow, in ft and ft3/s.
struct Segment {
  double intercept = 0;
  double slope = 0;
};

/// The piece of a head curve that holds at a flow. The first and last pieces extend beyond the curve's ends.
Segment curve_segment(const Network& network, Index curve, double flow);

}  // namespace loopflow
