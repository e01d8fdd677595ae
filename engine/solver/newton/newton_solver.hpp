#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/solver/newton/newton_iteration.hpp"

namespace loopflow {

/// Newton's method on EPANET's schedule. It keeps its reduction, basis and symbolic factor for as long as they fit.
class NewtonSolver final : public SteadySolver {
 public:
  NewtonSolver(const Network& network, const SolverSettings& settings) : network_(&network), settings_(settings) {}

  SolveOutcome solve(HydraulicState& state, SolverObserver& observer) override;
  /// With other limits and criteria than the model's.
  SolveOutcome solve(const HydraulicOptions& schedule, HydraulicState& state, SolverObserver& observer);
  Imbalance imbalance(const HydraulicState& state) override;

  void flows_changed() override { flows_stale_ = true; }
  void link_changed(Index link) override;
  void emitter_resized(Index junction) override;
  void network_changed() override;
  void demands_kept() override { demands_kept_ = true; }
  std::optional<SolveOutcome> solve_aside(HydraulicState& state) override;

  SolverFigures figures() const override;
  void start_timing(PhaseTimes& times) override { watch_.record_in(times); }

  /// Whether the last solve met a junction that nothing ties to a fixed head. If not, the rest may be called.
  bool is_stranded() const { return !iteration_; }
  /// The first junction that was given a head for that reason, if any was.
  Index anchored_node() const { return anchored_node_; }
  const StatusRules& rules() const { return *rules_; }
  /// Every link that can be closed or active.
  const std::vector<Index>& device_links() const { return iteration_->device_links(); }
  /// The largest head loss error that the last trial left, if it is above `limit`.
  Imbalance head_error_above(double limit, const HydraulicState& state) {
    return iteration_->head_error_above(limit, state);
  }

 private:
  /// Brings the iteration up to date. Returns a stranded junction if there can be none.
  Index prepare(HydraulicState& state);
  void take_in_changes(const HydraulicState& state);
  Index analyse(const HydraulicState& state);

  const Network* network_;
  SolverSettings settings_;
  Stopwatch watch_;
  std::optional<StatusRules> rules_;
  std::unique_ptr<NewtonIteration> iteration_;
  /// That of `solve_aside`, which serves again if the run goes over to storage laws.
  std::unique_ptr<NewtonIteration> aside_;
  std::vector<Index> changed_links_;
  /// The junctions whose emitters are new, and have no branch.
  std::vector<Index> roaming_;
  bool roaming_changed_ = false;
  int trials_since_roaming_ = 0;
  bool demands_kept_ = false;
  Index anchored_node_ = no_index;
  bool flows_stale_ = true;
  SolverFigures figures_;
};

}  // namespace loopflow
