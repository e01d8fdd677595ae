#pragma once

#include <span>
#include <vector>

#include "io/results/run_summary.hpp"

namespace loopflow {

/// Keeps the summary's account of the steps, with their warnings and departures.
class StepCounter : public SimulationObserver {
 public:
  /// Both must outlive it.
  StepCounter(const Network& network, RunSummary& summary) : network_(&network), summary_(&summary) {}

  void on_step(const HydraulicState& state, const StepReport& step) override;
  void on_finish(const FlowBalance& balance) override { summary_->flow_balance = balance; }
  /// Completes the account, with the findings of water quality.
  void close(std::span<const Finding> of_quality);

 private:
  const Network* network_;
  RunSummary* summary_;
  std::vector<Finding> findings_;
};

}  // namespace loopflow
