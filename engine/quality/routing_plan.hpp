#pragma once

#include <span>
#include <vector>

#include "engine/topology/graph.hpp"

namespace loopflow {

/// How water moves in a link. A trickle is too small to have a reliable sign: it is taken to run forward, and has no
/// say in the order of the nodes.
enum class Course : std::uint8_t { idle, trickle, forward, backward };

/// The order in which to visit the nodes, and the links that feed each.
///
/// One quality step visits the nodes from upstream to downstream. Where the flow circulates there is no such order, and
/// some links must give up their water before they receive any; the plan picks the same ones as EPANET. But it then
/// rearranges the visits so that each node comes after all that feed it, a circulation counting as one. Every other
/// node can thus be taken through many steps at a time, with the same result as step by step.
class RoutingPlan {
 public:
  enum class Timing : std::uint8_t {
    prompt,     ///< water enters, then leaves
    lagging,    ///< water leaves, then enters
    returning,  ///< the same, and what enters is not known until the whole circulation has been visited
  };

  struct Inflow {
    Index link = no_index;
    Index upstream = no_index;
    Timing timing = Timing::prompt;
  };

  struct Stop {
    Index node = no_index;
    Index first_inflow = 0;
    Index inflow_count = 0;
    /// At the first stop of a circulation, how many stops it has; else 1.
    Index group_size = 1;
  };

  /// The graph must outlive the plan.
  explicit RoutingPlan(const Graph& graph) : graph_(&graph) {}

  void rebuild(std::span<const Course> courses);

  std::span<const Stop> stops() const { return stops_; }
  std::span<const Inflow> inflows(const Stop& stop) const {
    return {inflows_.data() + stop.first_inflow, static_cast<std::size_t>(stop.inflow_count)};
  }
  std::span<const Index> idle_links() const { return idle_links_; }

 private:
  struct Search {
    Index node = no_index;
    Index next_inflow = 0;
    Index entry = 0;
  };

  void list_inflows(std::span<const Course> courses);
  void rank_nodes(std::span<const Course> courses);
  Index break_cycle(Index& first_unranked);
  void gather_upstream(Index root);
  void place_group(std::size_t first_open);
  void place(Index node);

  const Graph* graph_;
  std::vector<Stop> stops_;
  std::vector<Inflow> inflows_;
  std::vector<Index> idle_links_;

  // Work space, kept between rebuilds.
  std::vector<Index> first_inflow_;
  std::vector<Index> waiting_inflows_;
  std::vector<Index> ranked_;
  std::vector<Index> rank_;
  std::vector<Index> ready_;
  std::vector<Index> frontier_;
  std::vector<Index> lowest_entry_;
  std::vector<Index> open_nodes_;
  std::vector<Search> searches_;
};

/// Whether a link's water, moving or not, is headed for the node that an arc starts from.
inline bool runs_toward_source_of(Arc arc, Course course) { return arc.reversed() != (course == Course::backward); }

}  // namespace loopflow
