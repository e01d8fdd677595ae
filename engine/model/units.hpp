#pragma once

// Conversion between the engine's units and a model's own. The rounded factors are EPANET's, kept for equal results.

#include "engine/model/network.hpp"

namespace loopflow {

constexpr double meters_per_foot = 0.3048;
constexpr double liters_per_cubic_foot = 28.317;
constexpr double psi_per_foot = 0.4333;
constexpr double kilowatts_per_horsepower = 0.7457;

constexpr bool is_metric(FlowUnit unit) { return unit >= FlowUnit::lps; }

/// How many of `unit` make 1 ft3/s.
double flow_factor(FlowUnit unit);

/// Factors that turn an engine value into the model's own unit.
struct Units {
  explicit Units(const Network& network);

  /// For Link::initial_setting and the settings in a state.
  double setting(LinkType type) const;

  bool metric;
  double flow;
  double length;  ///< also elevation, head and velocity
  double diameter;
  double pressure;
  double volume;
  double power;
  double roughness;
  double emitter;
  double quality;
};

}  // namespace loopflow
