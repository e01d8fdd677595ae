#pragma once

#include <memory>

#include "engine/solver/newton/devices.hpp"
#include "engine/solver/newton/outflows.hpp"
#include "engine/solver/newton/plain_links.hpp"
#include "engine/solver/trials/trial_loop.hpp"

namespace loopflow {

/// Newton's step on one reduction of a network. Nothing is allocated after construction.
class NewtonIteration final : public Iteration {
 public:
  NewtonIteration(const Network& network, const Roles& roles, const Layout& layout, const SolverSettings& settings,
                  Stopwatch& watch);

  /// Takes in a change to a link. Returns false if the link no longer fits this reduction.
  bool update_link(Index link, const HydraulicState& state);
  void update_emitter(Index junction) { outflows_.set_emitter(junction, network_->nodes[junction].emitter); }
  /// Whether it has a branch for every outflow of this state.
  bool covers(const HydraulicState& state) const {
    return frees_tanks_ == state.has_storage_laws() && outflows_.covers(state);
  }
  void load_flows(HydraulicState& state);

  /// Before the first step of a solve.
  void begin(HydraulicState& state);
  TrialResult take_step(HydraulicState& state, double relaxation, bool with_residuals) override;
  Imbalance imbalance(const HydraulicState& state) override;
  bool outflows_settled(const HydraulicState& state) override { return outflows_.settled(state); }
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
  std::vector<Layout::FixedEnd> fixed_ends_;
  std::vector<Index> link_of_branch_;
  bool frees_tanks_;
  std::vector<WatchedNode> watched_;
  /// The links at tanks and reservoirs.
  std::vector<Index> boundary_links_;

  std::unique_ptr<StepSystem> system_;
  /// Most steps are shorter than a pattern's period, and find these demands again.
  std::vector<double> loaded_demand_;
  Linearisation problem_;
  Step step_;
};

}  // namespace loopflow
