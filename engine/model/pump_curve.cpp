#include "engine/model/pump_curve.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/units.hpp"

namespace loopflow {
namespace {

constexpr double unlimited = 1e10;
constexpr double tiny = 1e-6;

PumpLaw constant_power(const Network& network, double horsepower) {
  const bool inflated = network.hydraulics.inflates_power() && is_metric(network.hydraulics.flow_unit);
  return {.shape = PumpShape::constant_power,
          .shutoff_head = unlimited,
          .resistance = lift_flow_per_horsepower * horsepower / (inflated ? kilowatts_per_horsepower : 1),
          .exponent = -1,
          .design_flow = 1,
          .max_flow = unlimited};
}

/// The power function through the shutoff head and two more points, all in the model's units.
std::optional<PumpLaw> power_function(const Units& units, double shutoff, Point design, Point last) {
  constexpr double max_exponent = 20;
  if (std::min({shutoff, shutoff - design.y, design.y - last.y, design.x, last.x - design.x}) < tiny) return {};
  const double exponent = std::log((shutoff - last.y) / (shutoff - design.y)) / std::log(last.x / design.x);
  const double resistance = (shutoff - design.y) / std::pow(design.x, exponent);
  if (exponent <= 0 || exponent > max_exponent || resistance <= 0) return {};
  return PumpLaw{.shape = PumpShape::power_function,
                 .shutoff_head = shutoff / units.length,
                 .resistance = resistance * (std::pow(units.flow, exponent) / units.length),
                 .exponent = std::abs(exponent - 1) < tiny ? 1 : exponent,
                 .design_flow = design.x / units.flow,
                 .max_flow = std::pow(shutoff / resistance, 1 / exponent) / units.flow};
}

}  // namespace

std::optional<PumpLaw> fit_pump(const Network& network, const Pump& pump) {
  if (pump.head_curve == no_index) {
    return pump.power > 0 ? std::optional(constant_power(network, pump.power)) : std::nullopt;
  }
  const Units units(network);
  const std::vector<double>& x = network.curves[pump.head_curve].x;
  const std::vector<double>& y = network.curves[pump.head_curve].y;
  if (x.empty()) return {};
  constexpr double shutoff_per_design_head = 1.33334;
  if (x.size() == 1) return power_function(units, shutoff_per_design_head * y[0], {x[0], y[0]}, {2 * x[0], 0});
  if (x.size() == 3 && x[0] == 0) return power_function(units, y[0], {x[1], y[1]}, {x[2], y[2]});
  if (std::adjacent_find(y.begin(), y.end(), std::less_equal<>()) != y.end()) return {};
  return PumpLaw{.shape = PumpShape::piecewise,
                 .shutoff_head = y.front() / units.length,
                 .design_flow = (x.front() + x.back()) / 2 / units.flow,
                 .max_flow = x.back() / units.flow,
                 .curve = pump.head_curve};
}

}  // namespace loopflow
