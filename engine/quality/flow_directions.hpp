#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "engine/quality/dosing.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow {

/// How water moves in a link. A trickle is too small to have a reliable sign: it is taken to run forward, and has no
/// say in the order of the nodes. The other two are steady.
enum class Course : std::uint8_t { idle, trickle, forward, backward };

constexpr bool is_steady(Course course) { return course >= Course::forward; }

inline Course course_of(double flow) {
  // A sum, since a branch on the sign cannot be predicted.
  const int steps = (flow != 0 ? 1 : 0) + (std::abs(flow) >= stagnant_flow ? 1 : 0) + (flow <= -stagnant_flow ? 1 : 0);
  return static_cast<Course>(steps);
}

/// Whether a link's water, moving or not, is headed for the node that an arc starts from.
inline bool runs_toward_source_of(Arc arc, Course course) { return arc.reversed() != (course == Course::backward); }

/// The links that feed each node, and those that it feeds. Few links turn from one step to the next, so only their
/// ends are listed anew. Every list runs from the last link to the first.
class FlowDirections {
 public:
  struct Neighbour {
    Index link = no_index;
    Index node = no_index;
  };

  /// Every link starts idle.
  explicit FlowDirections(Graph graph);

  void set_course(Index link, Course course);
  /// Brings the lists up to date with the courses. Returns whether any had changed.
  bool update();

  const Graph& graph() const { return graph_; }
  Course course(Index link) const { return courses_[link]; }

  std::span<const Neighbour> inflows(Index node) const {
    return std::span(neighbours_).subspan(nodes_[node].first, nodes_[node].inflows);
  }
  std::span<const Neighbour> steady_outflows(Index node) const {
    return std::span(neighbours_).subspan(nodes_[node].first + nodes_[node].inflows, nodes_[node].steady_outflows);
  }
  Index steady_inflow_count(Index node) const { return nodes_[node].steady_inflows; }
  Index outflow_count(Index node) const { return nodes_[node].outflows; }

 private:
  struct Lists {
    Index first = 0;
    Index inflows = 0;
    Index steady_inflows = 0;
    Index outflows = 0;
    Index steady_outflows = 0;
  };

  void list_links_of(Index node);

  Graph graph_;
  std::vector<Course> courses_;
  std::vector<Lists> nodes_;
  std::vector<Neighbour> neighbours_;
  std::vector<Index> stale_nodes_;
  std::vector<bool> is_stale_;
};

}  // namespace loopflow
