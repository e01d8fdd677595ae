#include "engine/laws/conduit.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"

namespace loopflow {
namespace {

constexpr double gravity = 32.2;  // ft/s2

double square(double value) { return value * value; }

double friction_resistance(HeadLossFormula formula, const Link& pipe) {
  switch (formula) {
    case HeadLossFormula::hazen_williams:
      return 4.727 * pipe.length *
             std::exp(-hazen_williams_exponent * std::log(pipe.roughness) - 4.871 * std::log(pipe.diameter));
    case HeadLossFormula::darcy_weisbach:
      return pipe.length / (2 * gravity * pipe.diameter * square(circle_area(pipe.diameter)));
    case HeadLossFormula::chezy_manning: break;
  }
  const double hydraulic_radius = pipe.diameter / 4;
  return square(pipe.roughness / (1.49 * circle_area(pipe.diameter))) * std::pow(hydraulic_radius, -1.333) *
         pipe.length;
}

/// A positional control valve's flow coefficient, in percent of the fully open one.
double relative_capacity(const Network& network, const Link& valve, double percent_open) {
  if (valve.curve == no_index) return percent_open;
  const Curve& curve = network.curves[valve.curve];
  if (percent_open < curve.x.front()) return percent_open / curve.x.front() * curve.y.front();
  if (percent_open <= curve.x.back()) return interpolate(curve.x, curve.y, percent_open);
  // Past its last point EPANET continues the curve along the line through (1, 1).
  return curve.y.back() + (percent_open - curve.x.back()) * (1 - curve.y.back()) / (1 - curve.x.back());
}

double valve_resistance(const Network& network, const Link& valve, double setting) {
  const bool follows_setting = setting != no_setting;
  if (valve.type == LinkType::tcv && follows_setting) return std::max(0.0, minor_resistance(setting, valve.diameter));
  const double fully_open = minor_resistance(valve.minor_loss, valve.diameter);
  if (valve.type != LinkType::pcv || !follows_setting || setting >= 100) return fully_open;
  if (setting <= 0) return closed_gradient;
  constexpr double least_capacity = 1e-6;
  const double capacity = std::clamp(relative_capacity(network, valve, setting) / 100, least_capacity, 1.0);
  return std::min(fully_open / square(capacity), closed_gradient);
}

struct Friction {
  double factor;
  double log_slope;  ///< flow times the factor's derivative
};

Friction swamee_jain(double roughness_term, double smooth_term) {
  const double sum = roughness_term + smooth_term;
  const double inverse_root = darcy::log_factor * std::log(sum);
  const double factor = 1 / square(inverse_root);
  return {factor, 2 * darcy::smooth_exponent * darcy::log_factor * factor * smooth_term / (sum * inverse_root)};
}

/// Dunlop's cubic: it meets the laminar law at Re = 2000 and Swamee-Jain at 4000, in value and in slope.
Friction transitional(double roughness_term, double w) {
  constexpr double laminar_end = darcy::laminar_factor / darcy::laminar_limit;
  const Friction end = swamee_jain(roughness_term, darcy::smooth_at_limit);
  const double rise = end.factor - laminar_end;
  const double end_slope = end.log_slope / 2;
  const double quadratic = 3 * rise + 2 * laminar_end - end_slope;
  const double cubic = end_slope - laminar_end - 2 * rise;
  const double t = w / darcy::laminar_limit - 1;
  return {laminar_end + t * (t * (quadratic + t * cubic) - laminar_end),
          (t + 1) * (t * (2 * quadratic + 3 * t * cubic) - laminar_end)};
}

/// The friction loss divided by flow, and its gradient.
Loss darcy_friction(const Conduit& pipe, double magnitude) {
  const double w = magnitude / pipe.viscous_flow;
  if (w <= darcy::laminar_limit) {
    const double slope = darcy::laminar_factor * pipe.viscous_flow * pipe.resistance;
    return {slope, slope};
  }
  const Friction friction =
      w < darcy::turbulent_limit
          ? transitional(pipe.roughness_term, w)
          : swamee_jain(pipe.roughness_term, darcy::smooth_factor * std::pow(w, -darcy::smooth_exponent));
  const double scale = pipe.resistance * magnitude;
  return {friction.factor * scale, (2 * friction.factor + friction.log_slope) * scale};
}

/// The same for a power law.
Loss power_friction(const HydraulicOptions& options, const Conduit& pipe, double magnitude) {
  const double exponent = friction_exponent(options.formula);
  const double per_flow = pipe.resistance * (exponent == 2 ? magnitude : std::pow(magnitude, exponent - 1));
  const double least = options.min_gradient / exponent;
  return per_flow < least ? Loss{least, least} : Loss{per_flow, exponent * per_flow};
}

}  // namespace

double minor_resistance(double velocity_heads, double diameter) {
  constexpr double per_velocity_head = 0.02517;  // 8 / (g pi^2)
  return per_velocity_head * velocity_heads / square(square(diameter));
}

Conduit make_conduit(const Network& network, const Link& link, double setting) {
  const HydraulicOptions& options = network.hydraulics;
  if (!is_pipe(link.type)) {
    const double minor = valve_resistance(network, link, setting);
    return {.resistance = minor > 0 ? -options.min_gradient / 2 : -open_gradient, .minor_resistance = minor};
  }
  return {.resistance = friction_resistance(options.formula, link),
          .minor_resistance = minor_resistance(link.minor_loss, link.diameter),
          .roughness_term = link.roughness / (3.7 * link.diameter),
          .viscous_flow = options.viscosity * link.diameter};
}

Loss conduit_loss(const HydraulicOptions& options, const Conduit& conduit, double flow) {
  const double magnitude = std::abs(flow);
  const double minor = conduit.minor_resistance * magnitude;
  if (conduit.resistance < 0) {
    if (2 * minor < options.min_gradient) return {-conduit.resistance * flow, -conduit.resistance};
    return {minor * flow, 2 * minor};
  }
  const Loss friction = options.formula == HeadLossFormula::darcy_weisbach
                            ? darcy_friction(conduit, magnitude)
                            : power_friction(options, conduit, magnitude);
  return {(friction.head + minor) * flow, friction.gradient + 2 * minor};
}

}  // namespace loopflow
