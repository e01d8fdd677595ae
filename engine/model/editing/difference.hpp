#pragma once

// How two copies of a network differ, as far as a simulation of one needs to know to go on with the other.

#include <cstdint>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

struct NetworkDifference {
  enum class Extent : std::uint8_t {
    /// No more than Simulation::link_changed and demand_changed cover, and what it reads afresh at each step.
    listed,
    /// What needs Simulation::network_changed.
    other_data,
    /// What needs a new simulation. The lists are then incomplete.
    structure,
  };

  Extent extent = Extent::listed;
  std::vector<Index> nodes;
  std::vector<Index> links;
};

NetworkDifference compare_networks(const Network& one, const Network& other);

/// Makes `target` equal to `source`, whose structure it has, without copying the nodes and links that are the same.
void copy_differences(const Network& source, const NetworkDifference& difference, Network& target);

}  // namespace loopflow
