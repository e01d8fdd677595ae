#pragma once

#include <cstdint>

#include "engine/model/state.hpp"

namespace loopflow::testing {

struct PlantedNetwork {
  Network network;
  HydraulicState solution;
};

/// A network of 8 to 60 junctions in which about half the links are pumps, check valves or control valves, each open,
/// active or closed, and some tanks are full or empty. The heads and flows are drawn first and each link is then made
/// to fit them, so a valid state exists.
PlantedNetwork valve_network(std::uint64_t seed);

}  // namespace loopflow::testing
