#pragma once

#include <algorithm>
#include <limits>

#include "engine/model/state.hpp"

namespace loopflow {

/// A junction with a positive demand, in one state.
struct Consumer {
  Index node = no_index;
  double shortfall = 0;  ///< ft3/s
  double pressure = 0;   ///< ft
};

struct LowestPressure {
  /// In ft; infinite while there is no consumer.
  double value = std::numeric_limits<double>::infinity();
  Index node = no_index;

  /// Returns whether this one is the lowest so far.
  bool lower_to(const Consumer& consumer) {
    if (!(consumer.pressure < value)) return false;
    *this = {consumer.pressure, consumer.node};
    return true;
  }
};

template <class Visit>
void for_each_consumer(const Network& network, const HydraulicState& state, Visit visit) {
  for (Index node = 0; node < network.junction_count; ++node) {
    const double demand = state.full_demand[node];
    if (demand <= 0) continue;
    const double pressure = state.head[node] - network.nodes[node].elevation;
    visit(Consumer{node, demand - std::clamp(state.delivered_demand[node], 0.0, demand), pressure});
  }
}

}  // namespace loopflow
