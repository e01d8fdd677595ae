#pragma once

#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

/// Where nodes stand while junctions wait behind the tanks and reservoirs.
///
/// A network lists its junctions first, so inserting one would renumber every tank and all that refers to it. New
/// nodes are appended instead, whatever their type, and this class translates between a node's *position* in the list
/// and its *rank*, the position that it will have once the list is sorted.
class NodeOrder {
 public:
  /// The network must outlive this object.
  explicit NodeOrder(const Network& network) : network_(&network) {}

  bool is_sorted() const { return late_junctions_.empty(); }
  Index junction_count() const { return network_->junction_count + static_cast<Index>(late_junctions_.size()); }

  Index position(Index rank) const {
    if (is_sorted() || rank < network_->junction_count) return rank;
    return rank < junction_count() ? late_junctions_[rank - network_->junction_count]
                                   : fixed_heads_[rank - junction_count()];
  }
  Index rank(Index position) const {
    if (is_sorted() || position < network_->junction_count) return position;
    const bool junction = network_->nodes[position].type == NodeType::junction;
    return (junction ? network_->junction_count : junction_count()) + places_[position - network_->junction_count];
  }

  /// Takes in the nodes appended since the last call, of which there need be none while the list is sorted.
  void extend() {
    for (auto position = network_->junction_count + static_cast<Index>(places_.size());
         position < network_->node_count(); ++position) {
      std::vector<Index>& list = network_->nodes[position].type == NodeType::junction ? late_junctions_ : fixed_heads_;
      places_.push_back(static_cast<Index>(list.size()));
      list.push_back(position);
    }
  }

 private:
  const Network* network_;
  // These cover the positions from the network's own junction count on.
  std::vector<Index> late_junctions_;
  std::vector<Index> fixed_heads_;
  std::vector<Index> places_;  ///< in one of the two lists above
};

}  // namespace loopflow
