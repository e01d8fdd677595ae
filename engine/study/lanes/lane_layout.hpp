#pragma once

#include <vector>

#include "engine/solver/newton/layout.hpp"
#include "engine/study/lanes/elimination.hpp"

namespace loopflow {

/// The solver's reduction of a network, numbered for the lanes.
///
/// Each link has a row: first the machines (pumps and valves that can switch), then the pipes that can switch, each a
/// branch by itself; then the chains, link by link; then the dead ends, each after the one that feeds it.
///
/// Each node has a slot: first the vertices, whose heads are the unknowns; then tanks and reservoirs; then one at the
/// far end of each row, which is the slot of the junction there if the reduction removed it.
struct LaneLayout {
  LaneLayout(const Network& network, const Roles& roles);

  struct Branch {
    Index from;
    Index to;
    /// Where the matrix has the rate at which it passes water from each of those slots to the other.
    Index forward_rate;
    Index backward_rate;
  };

  Index branch_count() const { return static_cast<Index>(branches.size()); }
  Index row_count() const { return static_cast<Index>(link_of_row.size()); }
  Index slot_count() const { return first_row_slot + row_count(); }
  Index first_dead_end() const { return first_row.back(); }
  /// Two for each entry of the factor, and one that takes what belongs nowhere.
  Index rate_count() const { return 2 * elimination.columns.first.back() + 1; }
  bool is_device(Index link) const { return row_of_link[link].edge() < device_count; }

  /// The slot that takes over a row slot's demand: the feeder of a dead end, or the next along a chain.
  Index supplier(Index slot) const;

  Elimination elimination;
  Index vertex_count = 0;
  Index first_row_slot = 0;
  std::vector<Index> slot_of_node;
  /// `no_index` at the end of a branch.
  std::vector<Index> node_of_slot;

  Index machine_count = 0;
  Index device_count = 0;
  std::vector<Branch> branches;
  /// Of each branch, and then of the dead ends.
  std::vector<Index> first_row{0};

  /// A row runs along its chain, or away from the loops.
  std::vector<Arc> row_of_link;
  std::vector<Index> link_of_row;
  /// The dead ends count as one more branch, which never has a flow. One more element ends the last of them.
  std::vector<Index> branch_of_row;
  /// The slot at each row's near end.
  std::vector<Index> feeder;

 private:
  void add_row(const Graph& links, Arc link, bool ends_at_vertex);
  void add_branch(const Graph& links, std::span<const Arc> arcs);
  Index rate_between(Index from, Index to) const;
};

}  // namespace loopflow
