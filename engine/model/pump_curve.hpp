#pragma once

// What a pump's curve or power says of its lift.

#include <optional>

#include "engine/model/network.hpp"

namespace loopflow {

/// The lift (ft) times the flow (ft3/s) that one horsepower gives water.
constexpr double lift_flow_per_horsepower = 8.814;

/// The values are EPANET's pump types.
enum class PumpShape : std::uint8_t { constant_power, power_function, piecewise };

/// A pump's characteristic at full speed. A power function lifts by shutoff_head - resistance * flow^exponent.
struct PumpLaw {
  PumpShape shape = PumpShape::power_function;
  double shutoff_head = 0;  ///< ft
  double resistance = 0;    ///< at constant power, the product of lift and flow
  double exponent = 1;
  double design_flow = 0;  ///< ft3/s, the first guess
  double max_flow = 0;
  Index curve = no_index;
};

/// Nothing if the pump has neither curve nor power, or if its curve's head does not fall with flow.
std::optional<PumpLaw> fit_pump(const Network& network, const Pump& pump);

}  // namespace loopflow
