#pragma once

#include <cstdint>

namespace loopflow {

/// Masses since the start of the run: ft3 times the engine's unit of quality.
struct MassBalance {
  double initial = 0;
  double inflow = 0;
  double outflow = 0;
  double reacted = 0;  ///< negative for growth
  double stored = 0;
  /// Segments made, less those that have left a link.
  std::int64_t segments = 0;

  /// What is accounted for, over what was supplied.
  double ratio() const {
    const double supplied = initial + inflow + (reacted < 0 ? -reacted : 0);
    return supplied == 0 ? 1 : (outflow + stored + (reacted > 0 ? reacted : 0)) / supplied;
  }
};

/// Mass that reacted in each place, whether it grew or decayed, and that sources added, since reporting started.
struct ReactionTotals {
  double bulk = 0;
  double wall = 0;
  double tank = 0;
  double source = 0;
};

}  // namespace loopflow
