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
  Imbalance imbalance(const HydraulicState& state) override;

  void flows_changed() override { flows_stale_ = true; }
  void link_changed(Index link) override;
  void network_changed() override { iteration_.reset(); }

  SolverFigures figures() const override { return figures_; }
  void start_timing(PhaseTimes& times) override { watch_.record_in(times); }

 private:
  /// Brings the iteration up to date. Returns a stranded junction if there can be none.
  Index prepare(HydraulicState& state);

  const Network* network_;
  SolverSettings settings_;
  Stopwatch watch_;
  std::optional<StatusRules> rules_;
  std::unique_ptr<NewtonIteration> iteration_;
  std::vector<Index> changed_links_;
  bool flows_stale_ = true;
  SolverFigures figures_;
};

}  // namespace loopflow
