#pragma once

#include <cstdint>

#include "engine/model/types.hpp"

namespace loopflow {

enum class ObstacleKind : std::uint8_t {
  // Within a ball.
  zero_flow,      ///< where the gradient is not Lipschitz, or gives way to the low-flow rule
  law_corner,     ///< where a curve changes segment or a law changes form
  status_switch,  ///< a status rule or a pressure control could act
  // At an iterate.
  continuity,  ///< the flows break continuity, so they are not a point of loop space
  singular,
  // For a whole iteration.
  lagging_valve,  ///< an active PRV or PSV on a loop feeds its flow back a trial late
  sequential_method,
  node_method,
};

/// Why a theorem does not apply.
struct Obstacle {
  ObstacleKind kind = ObstacleKind::zero_flow;
  /// The link concerned, or else the junction whose outflow is; both may be absent.
  Index link = no_index;
  Index junction = no_index;
};

}  // namespace loopflow
