#pragma once

// The paper's flow graph: a network at one time with its statuses held, and with nothing stripped or collapsed.
// Branch i is link i; after the links comes a branch to the ground for each outflow that depends on pressure. Vertex 0
// is the ground and vertex j + 1 is junction j.
//
// An active PRV or PSV is a branch between the ground and the node that it holds. Its other end sees the same flow as a
// demand, one trial late.

#include <limits>
#include <vector>

#include "engine/laws/link_law.hpp"
#include "engine/topology/cycle_basis.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {

enum class BranchRole : std::uint8_t { link, pressure_hold, emitter, demand, fixed_area_leak, variable_area_leak };

struct FlowBranch {
  BranchRole role = BranchRole::link;
  LinkStatus status = LinkStatus::open;
  /// A link's setting; an outflow's coefficient or full demand.
  double setting = 0;
  /// Ft: the fixed head that it meets at its `from` end, less that at its `to` end.
  double fixed_drop = 0;
  /// Whose outflow it is.
  Index junction = no_index;
  /// A closed link or an active FCV, whose law is a steep straight line.
  bool is_fixed = false;
};

/// The network's links between its junctions and the ground, whatever their statuses.
GroundedGraph grounded_links(const Network& network);

class FlowGraph {
 public:
  /// Ft3/s. An outflow's law turns into a wall at each of these that is finite.
  struct FlowLimits {
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();
  };

  /// The network must outlive the graph.
  FlowGraph(const Network& network, const HydraulicState& state);

  static Index vertex_of(Index junction) { return junction + 1; }
  static Index junction_at(Index vertex) { return vertex - 1; }

  const Network& network() const { return *network_; }
  /// Its `switchable` branches are the steep ones: closed links, active FCVs, outflows, and hair-thin pipes among
  /// mains.
  const GroundedGraph& grounded() const { return grounded_; }
  const Graph& graph() const { return grounded_.graph; }
  const std::vector<bool>& hair_thin() const { return hair_thin_; }
  /// It keeps clear of steep branches and of pumps where it can.
  const SpanningTree& tree() const { return tree_; }
  Index branch_count() const { return static_cast<Index>(branches_.size()); }
  const FlowBranch& branch(Index index) const { return branches_[index]; }
  bool is_link(Index branch) const { return branch < network_->link_count(); }
  const LinkLaw& link_law(Index link) const { return laws_[link]; }
  /// The active PRVs and PSVs.
  const std::vector<Index>& holds() const { return holds_; }

  /// Whether what was built for one graph's branches and loops serves the other.
  bool has_shape_of(const FlowGraph& other) const;
  /// A junction that no branch joins to the ground, if there is one. Nothing below works in that case.
  Index floating_junction() const;
  /// An active valve whose other end is such a junction, if there is one.
  Index floating_valve() const;

  /// A basis of the given kind for the ordinary branches, and then a loop of its own for each steep one.
  CycleBasis loops(BasisKind kind) const;

  /// The branch's own law.
  Loss law(Index branch, double flow) const;
  /// The head at its `from` vertex less that at its `to` vertex, the ground's head being zero.
  Loss loss(Index branch, double flow) const;
  FlowLimits limits(Index branch) const;
  std::vector<double> demands(const std::vector<double>& flow) const;
  /// At each vertex but the ground, all that leaves less all that arrives.
  std::vector<double> continuity_errors(const std::vector<double>& flow) const;
  /// Changes the flows in the tree so as to meet `demands(flow)`.
  void restore_continuity(std::vector<double>& flow) const;
  /// The heads that the losses along the tree give.
  std::vector<double> heads(const std::vector<double>& flow) const;

  std::vector<double> flows_in(const HydraulicState& state) const;
  /// Writes flows, heads and outflows.
  void store(const std::vector<double>& flow, HydraulicState& state) const;

 private:
  GroundedGraph connect(const HydraulicState& state);
  void add_outflows(const HydraulicState& state, std::vector<Edge>& edges, GroundedGraph& grounded);
  std::vector<bool> avoided_by_tree() const;
  Index free_end(Index valve) const;

  const Network* network_;
  std::vector<LinkLaw> laws_;
  std::vector<FlowBranch> branches_;
  std::vector<Index> holds_;
  std::vector<bool> hair_thin_;
  /// By vertex, the demand that does not depend on pressure.
  std::vector<double> fixed_demand_;
  GroundedGraph grounded_;
  SpanningTree tree_;
};

}  // namespace loopflow
