#pragma once

// Slips in a tank's volume curve that EPANET accepts.

#include "engine/model/network.hpp"

namespace loopflow {

/// Whether the tank holds less somewhere as it fills. It then has no one level for a volume.
bool has_falling_curve(const Network& network, const Node& tank);

/// Whether the curve's volumes look like the tank's levels, and its levels reach far above the tank.
bool has_exchanged_curve(const Network& network, const Node& tank);

}  // namespace loopflow
