#pragma once

#include <span>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

/// A valve that can close a link at one of its ends. It is no link of the model.
struct IsolationValve {
  Index link = no_index;
  Index node = no_index;
};

/// What is out of service in one case.
struct Outage {
  /// Those that pass no water.
  std::vector<Index> links;
  /// Those that neither draw nor bring any. All their links are among the above.
  std::vector<Index> nodes;
};

/// The parts of a network that isolation valves separate. They are numbered from 0 in the order of their first links,
/// and then come the nodes that have a valve on every link.
class Segments {
 public:
  /// Each valve's node must be an end of its link.
  Segments(const Network& network, std::span<const IsolationValve> valves);

  Index of_link(Index link) const { return of_link_[link]; }
  Index of_node(Index node) const { return of_node_[node]; }
  /// It has the links of other segments too that are closed at this one's nodes.
  const Outage& outage(Index segment) const { return outages_[segment]; }
  /// The positions in the list of the valves that must be turned.
  const std::vector<Index>& valves_around(Index segment) const { return valves_[segment]; }

 private:
  std::vector<Index> of_link_;
  std::vector<Index> of_node_;
  std::vector<Outage> outages_;
  std::vector<std::vector<Index>> valves_;
};

}  // namespace loopflow
