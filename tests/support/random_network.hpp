#pragma once

#include <cstdint>
#include <random>

#include "engine/model/network.hpp"

namespace loopflow::testing {

/// The same numbers on every platform, which the standard distributions do not promise.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  Index below(Index count) { return static_cast<Index>(engine_() % static_cast<std::uint64_t>(count)); }
  bool chance(double probability) { return between(0, 1) < probability; }

 private:
  std::mt19937_64 engine_;
};

struct RandomNetworkShape {
  Index junctions = 30;
  /// Pipes beyond a spanning tree.
  Index extra_pipes = 12;
  Index reservoirs = 2;
  /// Each is large enough not to fill or empty within a day.
  Index tanks = 0;
  HeadLossFormula formula = HeadLossFormula::hazen_williams;
  bool minor_losses = true;
  /// If positive, demands follow patterns that reverse some flows.
  Seconds duration = 0;
};

/// A connected network of pipes, with dead ends, chains, parallel pipes and crossings.
Network random_network(std::uint64_t seed, const RandomNetworkShape& shape = {});

}  // namespace loopflow::testing
