#pragma once

#include "analysis/run/run.hpp"
#include "io/results/run_log.hpp"

namespace loopflow {

/// Keeps a run's steps, trials and warnings.
class RunRecorder : public RunExtension {
 public:
  void prepare(const Network& network, Report& report) override;
  void on_trial(const TrialEvent& trial) override;
  void on_step(const HydraulicState& state, const StepReport& step) override;
  void finish(const Network& network, const RunSummary& summary) override;

  RunLog& log() { return log_; }

 private:
  const Network* network_ = nullptr;
  RunLog log_;
  std::vector<float> changes_;
};

/// Whether a run has periods worth exporting: it finished, or it stopped at a step that has no solution.
bool has_results(const RunSummary& summary);

}  // namespace loopflow
