#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/state.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow {

/// A hair-thin pipe, which stands for a route that is not built.
bool is_placeholder(const Network& network, const Link& link);

/// Which junctions water could reach from a reservoir, a tank that is not empty, or a negative demand. It needs no
/// solution: a check valve or a pump counts as a way in its own direction, and so does a link that a control on a
/// pressure may open. A placeholder does not.
class Reach {
 public:
  /// One thread's workspace.
  struct Scratch {
    std::vector<char> is_lost;
    std::vector<char> is_shut;
    std::vector<Index> front;
  };

  Reach(const Network& network, const HydraulicState& state);

  const Graph& graph() const { return graph_; }
  bool reaches(Index node) const { return feed_[node] != unreached_mark; }
  /// In rising order.
  const std::vector<Index>& unreached() const { return unreached_; }
  /// Whether the same links pass water, the same ways, in another state.
  bool has_same_ways(const Network& network, const HydraulicState& state) const;

  /// Lists in `lost` the further junctions that are cut off when some links are shut and some nodes, whose links must
  /// be among them, are drained. It visits only those that were reached through one of these.
  void cut_off_by(std::span<const Index> shut, std::span<const Index> drained, Scratch& scratch,
                  std::vector<Index>& lost) const;

 private:
  static constexpr Index source_mark = -1;
  static constexpr Index unreached_mark = -2;

  bool passes(Arc arc) const { return passes_[arc.code()] != 0; }
  void gather_dependents(Scratch& scratch, std::vector<Index>& lost) const;
  void find_other_ways(Scratch& scratch, const std::vector<Index>& lost) const;

  Index junction_count_;
  Graph graph_;
  /// By Arc::code.
  std::vector<char> passes_;
  /// The link through which each node was first reached, or one of the marks.
  std::vector<Index> feed_;
  std::vector<Index> unreached_;
};

}  // namespace loopflow
