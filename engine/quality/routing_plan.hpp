#pragma once

#include <span>
#include <utility>
#include <vector>

#include "engine/quality/flow_directions.hpp"

namespace loopflow {

/// The order in which to visit the nodes, and the links that feed each.
///
/// One quality step visits the nodes from upstream to downstream. Where the flow circulates there is no such order, and
/// some links must give up their water before they receive any; the plan picks the same ones as EPANET. But it then
/// rearranges the visits so that each node comes after all that feed it, a circulation counting as one. Every other
/// node can thus be taken through many steps at a time, with the same result as step by step.
///
/// What leaves a node waits in a numbered slot until all that it feeds have been visited. Slots are then used again,
/// so they are far fewer than the nodes and stay in the cache.
class RoutingPlan {
 public:
  enum class Timing : std::uint8_t {
    prompt,     ///< water enters, then leaves
    lagging,    ///< water leaves, then enters
    returning,  ///< the same, and what enters is not known until the whole circulation has been visited
  };

  struct Inflow {
    Index link = no_index;
    Index upstream_slot = no_index;
    Timing timing = Timing::prompt;
  };

  struct Stop {
    Index node = no_index;
    Index slot = no_index;
    Index first_inflow = 0;
    Index inflow_count = 0;
    /// At the first stop of a circulation, how many stops it has; else 1.
    Index group_size = 1;
  };

  /// All that a rebuild makes. It depends on the directions alone.
  struct Itinerary {
    std::vector<Stop> stops;
    std::vector<Inflow> inflows;
    std::vector<Index> ranks;
    Index slot_count = 0;
  };

  /// The directions must outlive the plan.
  explicit RoutingPlan(const FlowDirections& directions) : directions_(&directions) {}

  void rebuild();
  /// Exchanges the result of a rebuild for that of another.
  void swap(Itinerary& other) { std::swap(made_, other); }

  std::span<const Stop> stops() const { return made_.stops; }
  /// Those of all stops, in order.
  std::span<const Inflow> inflows() const { return made_.inflows; }
  std::span<const Inflow> inflows(const Stop& stop) const {
    return inflows().subspan(stop.first_inflow, stop.inflow_count);
  }
  /// Whether one node is visited before another in EPANET's order, which goes step by step.
  bool ranks_before(Index node, Index other) const { return made_.ranks[node] < made_.ranks[other]; }
  Index slot_count() const { return made_.slot_count; }

 private:
  /// What a rebuild knows of a node so far.
  struct Progress {
    Index waiting_inflows = 0;
    Index waiting_outflows = 0;
    Index rank = 0;
    Index lowest_entry = 0;
    Index slot = no_index;
  };

  struct Search {
    Index node = no_index;
    Index next_inflow = 0;
    Index entry = 0;
  };

  void rank_nodes();
  Index break_cycle(Index& first_unranked);
  bool follows_its_feeders(Index node) const;
  void gather_upstream(Index root);
  void place(std::span<const Index> group);
  Index take_slot();

  const FlowDirections* directions_;
  Itinerary made_;

  // Work space, kept between rebuilds.
  std::vector<Progress> nodes_;
  std::vector<Index> ranked_;
  std::vector<Index> ready_;
  std::vector<Index> frontier_;
  std::vector<Index> open_nodes_;
  std::vector<Index> free_slots_;
  std::vector<Search> searches_;
};

}  // namespace loopflow
