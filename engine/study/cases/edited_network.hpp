#pragma once

#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

/// One thread's copy of a network, which each case edits. Undoing costs as little as the edits did.
class EditedNetwork {
 public:
  explicit EditedNetwork(const Network& original);

  const Network& get() const { return copy_; }
  const Network& original() const { return *original_; }

  Node& node(Index index) { return copy_.nodes[nodes_.note(index)]; }
  Link& link(Index index) { return copy_.links[links_.note(index)]; }
  double& demand_multiplier() { return copy_.hydraulics.demand_multiplier; }
  /// Closes a link so that no pattern, control, rule or pressure opens it.
  void shut(Index index);
  void undo();

  /// Each once, in the order of their first edits.
  const std::vector<Index>& edited_nodes() const { return nodes_.listed; }
  const std::vector<Index>& edited_links() const { return links_.listed; }

 private:
  struct Edits {
    Index note(Index index);
    template <class Element>
    void undo(const std::vector<Element>& original, std::vector<Element>& copy);

    std::vector<char> marked;
    std::vector<Index> listed;
  };

  const Network* original_;
  Network copy_;
  Edits nodes_;
  Edits links_;
  bool operation_changed_ = false;
};

}  // namespace loopflow
