#pragma once

#include <cstdint>

#include "engine/model/network.hpp"

namespace loopflow::testing {

/// A small network of up to five tanks, from a bucket to a tower, some at the same height and joined by short pipes.
/// Pumps and pipes fill and drain them, under either demand model and with or without controls.
Network tank_network(std::uint64_t seed);

}  // namespace loopflow::testing
