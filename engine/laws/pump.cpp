#include "engine/laws/pump.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/curve.hpp"

namespace loopflow {

Loss pump_loss(const Network& network, const PumpLaw& law, double speed, double flow) {
  const double magnitude = std::abs(flow);
  if (law.shape == PumpShape::piecewise) {
    const Segment piece = curve_segment(network, law.curve, magnitude / speed);
    const double gradient = -piece.slope * speed;
    return {gradient * flow - piece.intercept * speed * speed, gradient};
  }
  const double resistance = speed == 1 ? law.resistance : law.resistance * std::pow(speed, 2 - law.exponent);
  if (law.shape == PumpShape::constant_power) {
    const double gradient = resistance / magnitude / magnitude;
    const double bounded = std::clamp(gradient, open_gradient, closed_gradient);
    return bounded == gradient ? Loss{-resistance / flow, gradient} : Loss{bounded * flow, bounded};
  }
  const double shutoff = speed * speed * law.shutoff_head;
  if (law.exponent == 1) return {resistance * flow - shutoff, resistance};
  // An exponent below 1 has an infinite gradient at zero flow.
  constexpr double least_flow = 1e-30;
  const double gradient = law.exponent * resistance * std::pow(std::max(magnitude, least_flow), law.exponent - 1);
  const double least = network.hydraulics.min_gradient;
  if (gradient < least) return {least * flow - shutoff, least};
  return {gradient * flow / law.exponent - shutoff, gradient};
}

}  // namespace loopflow
