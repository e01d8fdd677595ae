#pragma once

// What the checks need to know of a network's layout and of what its controls may do.

#include <functional>
#include <limits>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow::check {

/// What a link may do at some time in a run.
struct Capability {
  bool opens = false;
  bool reverses = false;
  /// It is a valve that keeps its first setting throughout.
  bool keeps_setting = false;
  bool is_controlled = false;
};

std::vector<Capability> find_capabilities(const Network& network);

/// A junction's demands before any pattern, in ft3/s.
double base_demand(const Network& network, const Node& node);

/// Whether water can enter the network at a node: a reservoir, a tank or a negative demand.
bool is_source(const Node& node);

struct Zone {
  std::vector<Index> nodes;
  double demand = 0;
  bool has_source = false;
  bool has_inflow = false;  ///< a negative demand
  /// Of its reservoirs and tanks, over a run. The highest is below the lowest if it has none.
  double lowest_head = std::numeric_limits<double>::infinity();
  double highest_head = -std::numeric_limits<double>::infinity();

  bool has_fixed_head() const { return lowest_head <= highest_head; }
};

/// The parts that a network falls into when only some links join its nodes.
class Zones {
 public:
  Zones(const Network& network, const std::function<bool(Index link)>& joins);

  const std::vector<Zone>& all() const { return zones_; }
  Index index_of(Index node) const { return zone_of_[node]; }
  const Zone& of(Index node) const { return zones_[zone_of_[node]]; }

 private:
  std::vector<Zone> zones_;
  std::vector<Index> zone_of_;
};

}  // namespace loopflow::check
