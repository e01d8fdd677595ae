#pragma once

#include <cstdint>
#include <vector>

#include "engine/model/state.hpp"
#include "engine/model/units.hpp"

namespace loopflow {

/// The values are those of LF_Quantity.
enum class WatchedQuantity : std::uint8_t {
  pressure,
  head,
  /// Of a tank.
  level,
  /// All that leaves the network at a junction.
  demand,
  /// In a whole run only.
  quality,
  flow,
  velocity,
  /// The head at a link's start less that at its end.
  head_loss,
  /// A ScenarioStatus.
  status,
};

/// A value that a batch reports for each scenario.
struct Watch {
  WatchedQuantity quantity = WatchedQuantity::pressure;
  Index element = no_index;

  bool is_of_node() const { return quantity <= WatchedQuantity::quality; }
  /// Whether the element has the quantity.
  bool exists(const Network& network) const;
  /// In the model's own units. `quality` is the node's, in the engine's.
  double value(const Network& network, const Units& units, const HydraulicState& state, double quality = 0) const;
};

bool watches_quality(const std::vector<Watch>& watches);

}  // namespace loopflow
