#pragma once

#include <memory>

#include "engine/solver/newton/devices.hpp"
#include "engine/solver/newton/outflows.hpp"
#include "engine/solver/newton/plain_links.hpp"
#include "engine/solver/newton/roaming_emitters.hpp"
#include "engine/solver/trials/trial_loop.hpp"

namespace loopflow {

/// Newton's step on one reduction of a network. Nothing is allocated after construction.
class NewtonIteration final : public Iteration {
 public:
  NewtonIteration(const Network& network, const Roles& roles, const Layout& layout, const SolverSettings& settings,
                  Stopwatch& watch);

  /// Takes in a change to a link. Returns false if the link no longer fits this reduction.
  bool update_link(Index link, const HydraulicState& state);
  /// Returns false if the junction has no branch for an emitter.
  bool update_emitter(Index junction) { return outflows_.set_emitter(junction, network_->nodes[junction].emitter); }
  /// Takes on the emitters that have no branch. Returns false if this network needs them to have one.
  bool place_emitters(const std::vector<Index>& junctions);
  /// Whether it has a branch for every outflow of this state.
  bool covers(const HydraulicState& state) const {
    return frees_tanks_ == state.has_storage_laws() && outflows_.covers(state);
  }
  void load_flows(HydraulicState& state);

  /// Before the first step of a solve. With `demands_kept`, the state is as the last solve left it.
  void begin(HydraulicState& state, bool demands_kept);
  TrialResult take_step(HydraulicState& state, double relaxation, bool with_residuals) override;
  Imbalance imbalance(const HydraulicState& state) override;
  bool outflows_settled(const HydraulicState& state) override { return outflows_.settled(step_, state); }
  /// After the last step: completes the state.
  void publish(HydraulicState& state);

  /// The largest head loss error, if it is above `limit`. Cheaper than `imbalance`, and blind to hair-thin pipes.
  Imbalance head_error_above(double limit, const HydraulicState& state);
  const std::vector<Index>& device_links() const { return plain_.devices(); }
  SolverFigures figures() const { return system_->figures(); }

 private:
  struct WatchedNode {
    Index node;
    Index vertex;
  };

  const Network* network_;
  Stopwatch* watch_;
  PlainLinks plain_;
  Devices devices_;
  Outflows outflows_;
  RoamingEmitters roaming_;
  std::vector<Layout::FixedEnd> fixed_ends_;
  std::vector<Index> link_of_branch_;
  bool frees_tanks_;
  bool has_anchors_;
  std::vector<WatchedNode> watched_;
  /// The node that is named if a step has no solution.
  Index blamed_node_ = 0;
  /// The links at tanks and reservoirs.
  std::vector<Index> boundary_links_;

  std::unique_ptr<StepSystem> system_;
  bool has_demands_ = false;
  /// The state's delivered demands and outflows are its full demands, but where there is a branch.
  bool has_filled_state_ = false;
  /// Rounding spoils the continuity of the step's flows a little with each trial. It is restored when this reaches 1.
  double wear_ = 1;
  Linearisation problem_;
  Step step_;
};

}  // namespace loopflow
