#pragma once

#include "engine/model/network.hpp"

namespace loopflow {

/// Ft3/s, 0.005 gpm. Below it a flow has no direction, and a source adds nothing.
constexpr double stagnant_flow = 0.005 / 448.831;

/// The quality of the traced node's water.
constexpr double traced_percent = 100;

/// What a node's quality source does while the hydraulics and its pattern stay the same.
class Dose {
 public:
  /// `demand` and `outflow`, through the links and to the demand, are in ft3/s.
  Dose(const Network& network, const Node& node, Seconds time, double demand, double outflow);

  /// The rise that it gives water of a quality.
  double boost(double quality) const { return is_setpoint_ ? (level_ > quality ? level_ - quality : 0) : level_; }

  /// A source's strength at a time, in the units that the user gave.
  static double strength(const Network& network, const Node& node, Seconds time);

 private:
  double level_ = 0;
  bool is_setpoint_ = false;
};

}  // namespace loopflow
