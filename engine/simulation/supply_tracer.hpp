#pragma once

#include <optional>
#include <vector>

#include "engine/simulation/events.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow {

/// Finds the junctions that water cannot reach through open links.
class SupplyTracer {
 public:
  explicit SupplyTracer(const Network& network) : network_(&network) {}

  /// Reads again which links pass water one way only.
  void network_changed() { graph_.reset(); }
  /// `demand` tells, for each node, which junctions draw water and which bring it.
  Disconnection trace(const HydraulicState& state, const std::vector<double>& demand);

 private:
  void find_districts();
  void trace_from_storage(const HydraulicState& state);
  /// Marks all the districts that those of these nodes reach.
  void spread(const std::vector<Index>& nodes, std::vector<char>& supplied) const;
  void find_blocking_links(const std::vector<char>& supplied, Disconnection& found) const;

  const Network* network_;
  std::optional<Graph> graph_;
  std::vector<char> one_way_;
  // A gate is a link that is one-way or has been seen closed. The gates part the nodes into districts, and are the
  // edges of a much smaller graph.
  std::vector<char> is_gate_;
  std::vector<Index> gates_;
  std::vector<Index> district_of_;
  Graph districts_;
  // What tanks and reservoirs reach is kept for as long as the statuses stay the same.
  std::vector<LinkStatus> statuses_;
  /// By district.
  std::vector<char> reached_;
  std::vector<Index> unreached_;
};

}  // namespace loopflow
