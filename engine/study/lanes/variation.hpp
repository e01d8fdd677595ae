#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "engine/laws/conduit.hpp"

namespace loopflow {

/// What a fire flow must keep to, in ft and ft/s. An infinite one does not apply.
struct FireLimits {
  double hydrant_pressure = 0;
  /// At every junction with demand that had this much before the fire.
  double system_pressure = 0;
  /// In every pipe that was slower before the fire.
  double velocity = std::numeric_limits<double>::infinity();
};

/// How far a pressure may fall, in ft; negative if it is under the limit already. Without a little play, rounding would
/// decide about a junction that a valve holds at exactly the limit.
inline double margin_above(double limit, double pressure) {
  constexpr double play = 1e-4;
  return std::abs(pressure - limit) < play ? play : pressure - limit;
}

/// A junction binds in the hydrant's place only if it uses its margin more by this factor.
constexpr double tied_use = 1 + 1e-5;

/// The values are those of LF_FireLimit.
enum class FireLimit : std::uint8_t { cap, hydrant_pressure, system_pressure, velocity, cut_off };

/// The largest flow that keeps the limits.
struct AvailableFlow {
  double flow = 0;
  FireLimit limit = FireLimit::cap;
  /// The junction, or for a velocity the pipe, at which the limit binds.
  Index place = no_index;
  double hydrant_pressure = 0;
};

/// How a steady case differs from the base case. Values replace the base's, and no junction has two demands.
struct Variation {
  struct NodeValue {
    Index node;
    double value;
  };
  struct NewConduit {
    Index link;
    Conduit conduit;
  };
  /// What the status rules then start from.
  struct NewMode {
    Index link;
    LinkStatus status;
    double setting;
  };

  void clear() {
    demands.clear();
    emitters.clear();
    fixed_heads.clear();
    conduits.clear();
    modes.clear();
    shut.clear();
    cut_off.clear();
    fire = {no_index, 0};
  }

  std::vector<NodeValue> demands;
  std::vector<NodeValue> emitters;
  std::vector<NodeValue> fixed_heads;
  std::vector<NewConduit> conduits;
  std::vector<NewMode> modes;
  /// Links that stay closed.
  std::vector<Index> shut;
  /// The junctions that those cut off, which draw nothing.
  std::vector<Index> cut_off;
  /// A hydrant whose available flow is sought, with the cap on it.
  NodeValue fire{no_index, 0};
};

}  // namespace loopflow
