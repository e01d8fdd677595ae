#pragma once

#include <vector>

#include "engine/model/team.hpp"
#include "engine/solver/newton/kernels.hpp"
#include "engine/solver/newton/layout.hpp"
#include "engine/solver/newton/step_system.hpp"

namespace loopflow {

/// The flows and heads along chains and dead ends, which is nearly all of a network, in the order that suits the
/// kernels.
///
/// Each plain link has a slot: first the chains' slices, then the dead ends. A junction that the reduction removed
/// shares the slot of the link that feeds it, and the other nodes have slots after those.
class PlainLinks {
 public:
  PlainLinks(const Network& network, const Roles& roles, const Layout& layout, Team team);

  bool contains(Index link) const { return slot_of_link_[link].edge() < slot_count_; }
  /// The other links.
  const std::vector<Index>& devices() const { return devices_; }
  double flow(Index link) const { return slot_of_link_[link].orient(pipes_.flow[slot_of_link_[link].edge()]); }
  void set_conduit(Index link, const Conduit& conduit);
  /// Closes or opens a link in place, which spares an outage study a new analysis for each case. Returns false if too
  /// many are closed already: each costs the factor some digits.
  bool set_closed(Index link, bool closed);
  void load_flows(const HydraulicState& state);

  /// Sums the demands along dead ends and chains, and puts what each vertex must supply in `problem`.
  void load_demands(const HydraulicState& state, Linearisation& problem);
  void linearise(Linearisation& problem);
  void take_step(const Step& step, double relaxation, FlowSums& sums);
  /// Raises `imbalance` to the largest errors among these links.
  void measure(Imbalance& imbalance);
  /// No head loss error among these links is larger, unless the flow hardly changed.
  double head_error_bound() const;
  /// Ends a solve: writes these links' flows and all junctions' heads.
  void publish(const Step& step, HydraulicState& state);

  /// The pipes through which a vertex or a fixed head feeds a junction, from there on.
  struct Route {
    Index vertex = GroundedGraph::ground;
    Index fixed_node = no_index;
    std::vector<Index> slots;
    /// So many of the slots lie on this chain's branch, and the rest on a dead end.
    std::size_t on_chain = 0;
    Index branch = no_index;
  };

  /// Tanks must be fixed heads.
  Route route_to(Index junction) const;
  /// Adds to the demand at a route's end, until the demands are loaded again.
  void draw(const Route& route, double flow, Linearisation& problem);
  /// The head that a step, not yet taken, gives a route's end.
  double head_after(const Route& route, const Step& step, const HydraulicState& state) const;
  /// The sum of the gradients of a route's first pipes.
  double gradient_along(const Route& route, std::size_t count) const;

 private:
  /// Some slices of chains, or else some dead ends.
  struct Part {
    Index first_slot = 0;
    Index end_slot = 0;
    Index first_slice = 0;
    Index slices = 0;
    /// Of its last step.
    FlowSums sums;
  };

  void cut_into_parts();
  Index live_parts() const;
  std::span<const Index> rows_of(const Part& part) const {
    return std::span(slice_rows_).subspan(part.first_slice, part.slices);
  }
  void place_chains(const Layout& layout);
  void place_dead_ends(const Layout& layout);
  void place(Arc link, Index slot);
  Index live_slots() const;
  void disturb() { quiet_steps_ = measured_slots_ = 0; }
  void evaluate_laws(Index end, AlignedVector& loss);

  const HydraulicOptions* options_;
  const Kernels* kernels_;
  Team team_;
  Index first_branch_;
  Index junction_count_;
  Index vertex_count_;
  Index first_dead_end_ = 0;
  Index slot_count_ = 0;
  /// Since a dead end's flow, demand or law last changed.
  int quiet_steps_ = 0;
  /// Those whose law `measure` has evaluated at their present flows, into `exact_loss_`.
  Index measured_slots_ = 0;
  double curvature_ = 0;

  std::vector<Index> slice_rows_;
  std::vector<Part> parts_;
  Index chain_parts_ = 0;
  /// Devices have slots past the end, through which `publish` passes their flows unchanged and so needs no branch.
  std::vector<Index> devices_;
  std::vector<Index> closed_;
  std::vector<Arc> slot_of_link_;
  std::vector<Index> link_of_slot_;
  std::vector<Index> slot_of_node_;
  /// The slots of the nodes at each chain's ends, and of the node that feeds each dead end.
  std::vector<Edge> chain_ends_;
  std::vector<Index> feeders_;

  PipeArrays pipes_;
  /// By slot: the nodes' demands at the start of a solve, and their heads at its end.
  AlignedVector node_values_;
  AlignedVector exact_loss_;
};

}  // namespace loopflow
