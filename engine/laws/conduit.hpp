#pragma once

// The head loss of pipes and of valves that only throttle. solver/newton/kernels.cpp has the same laws in SIMD.

#include <numbers>

#include "engine/laws/loss.hpp"
#include "engine/model/network.hpp"

namespace loopflow {

constexpr double hazen_williams_exponent = 1.852;

/// The Darcy-Weisbach friction factor's constants. They are written for w = flow / (viscosity * diameter), which is the
/// Reynolds number times pi / 4.
namespace darcy {
constexpr double laminar_limit = 500 * std::numbers::pi;     ///< Re = 2000
constexpr double turbulent_limit = 1000 * std::numbers::pi;  ///< Re = 4000
constexpr double laminar_factor = 16 * std::numbers::pi;     ///< f = 64 / Re
constexpr double smooth_exponent = 0.9;
constexpr double smooth_factor = 4.618413198590667;        ///< 5.74 * (pi / 4)^0.9
constexpr double smooth_at_limit = 3.2889547634539906e-3;  ///< 5.74 / 4000^0.9
constexpr double log_factor = -2 / std::numbers::ln10;
}  // namespace darcy

struct Conduit {
  /// Of the friction law. A valve has none, and holds here the negative of its gradient at low flow.
  double resistance = 0;
  /// The minor loss is this times flow squared.
  double minor_resistance = 0;
  // For Darcy-Weisbach only.
  double roughness_term = 0;  ///< roughness / (3.7 * diameter)
  double viscous_flow = 1;    ///< viscosity * diameter, ft3/s
};

/// A pipe, or a valve while it is open: a TCV or PCV at `setting`, any other valve with its minor loss alone.
Conduit make_conduit(const Network& network, const Link& link, double setting);

Loss conduit_loss(const HydraulicOptions& options, const Conduit& conduit, double flow);

/// The power of flow to which a formula's friction loss is proportional, at a constant friction factor.
constexpr double friction_exponent(HeadLossFormula formula) {
  return formula == HeadLossFormula::hazen_williams ? hazen_williams_exponent : 2;
}

/// Turns a loss in velocity heads into one in ft per (ft3/s)^2.
double minor_resistance(double velocity_heads, double diameter);

}  // namespace loopflow
