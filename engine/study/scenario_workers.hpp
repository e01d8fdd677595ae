#pragma once

#include "engine/study/batch.hpp"
#include "engine/study/lanes/case_runner.hpp"

namespace loopflow {

/// What the threads of a batch share.
struct ScenarioCases {
  const Network& network;
  const ScenarioList& scenarios;
  const BatchOptions& options;
  /// The first is not always the start.
  std::vector<Seconds> watch_times;
  Seconds start;
  CaseQueue& queue;
  const std::function<void(std::size_t, const ScenarioResult&)>& take;
};

/// The arguments must outlive the workers.
std::unique_ptr<CaseWorker> steady_scenario_worker(const ScenarioCases& cases, const SteadyCase& base);
std::unique_ptr<CaseWorker> whole_run_worker(const ScenarioCases& cases);

}  // namespace loopflow
