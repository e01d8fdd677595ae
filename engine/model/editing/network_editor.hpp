#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/model/editing/node_order.hpp"
#include "engine/model/state.hpp"
#include "engine/model/validate.hpp"

namespace loopflow {

/// What becomes of the links, controls and rules that depend on an element that is removed.
enum class Dependents : std::uint8_t { remove, refuse };

/// Changes which nodes and links a network has, keeping every reference to them right. An addition takes constant
/// time, a removal time in proportion to the network. A refused edit throws Error and changes nothing.
///
/// After `add_node`, call `sort_nodes` before giving the network to anything that expects its junctions first.
class NetworkEditor {
 public:
  /// The network must outlive the editor, and only the editor may change its structure.
  explicit NetworkEditor(Network& network)
      : network_(&network), order_(network), given_fixed_heads_(network.node_count() - network.junction_count) {}

  /// Returns the position of a node that has EPANET's defaults.
  Index add_node(std::string_view id, NodeType type);
  void remove_node(Index node, Dependents dependents);
  /// Turns a tank into a reservoir.
  void fix_head(Index tank, double head);
  void sort_nodes();
  const NodeOrder& order() const { return order_; }
  /// Whether a node is a tank or reservoir that the network had before the editor.
  bool is_given_fixed_head(Index node) const {
    const Index place = order_.rank(node) - order_.junction_count();
    return place >= 0 && place < given_fixed_heads_;
  }

  /// Returns the position of a link that has EPANET's defaults.
  Index add_link(std::string_view id, LinkType type, Index from, Index to);
  void remove_link(Index link, Dependents dependents);
  void reconnect_link(Index link, Index from, Index to);
  /// Replaces the link by a new one at the end of the list, unless a pipe only gains or loses its check valve.
  Index change_link_type(Index link, LinkType type, Dependents dependents);
  /// Keeps the valve's place and dimensions, and the numbers that its settings have in the model's units.
  void change_valve_type(Index valve, LinkType type);

  /// Grows with each edit.
  std::int64_t revision() const { return revision_; }

  /// Grows with each edit that moves elements in their lists, as an addition does not.
  std::int64_t renumberings() const { return renumberings_; }

  /// Takes the present positions as the origins.
  void mark_origins();
  /// The position that an element had at `mark_origins`, or `no_index`.
  Index node_origin(Index node) const { return node < std::ssize(node_origins_) ? node_origins_[node] : no_index; }
  Index link_origin(Index link) const { return link < std::ssize(link_origins_) ? link_origins_[link] : no_index; }
  /// A state from the time of `mark_origins`, moved to the present positions. New elements are at zero and closed.
  HydraulicState carry_over(const HydraulicState& state) const;
  /// The same for a state that lacks only the elements appended since, in time proportional to their number.
  void extend(HydraulicState& state) const;

 private:
  void nodes_moved();
  ValvePlacement& valves();
  void place_link(Link& link, LinkType type, Index from, Index to);
  Index append_link(std::string_view id, LinkType type, Index from, Index to);

  Network* network_;
  NodeOrder order_;
  Index given_fixed_heads_;
  std::optional<ValvePlacement> valves_;  ///< built on demand, and dropped when nodes move
  std::vector<Index> node_origins_;
  std::vector<Index> link_origins_;
  std::int64_t revision_ = 0;
  std::int64_t renumberings_ = 0;
};

}  // namespace loopflow
