#pragma once

#include "engine/study/cases/whole_run.hpp"
#include "engine/study/criticality.hpp"
#include "engine/study/lanes/case_runner.hpp"

namespace loopflow {

/// Water that an empty tank goes on giving would count as demand that is met.
constexpr SolverSettings outage_settings{.stops_at_tank_limits = true};

/// What the threads of a criticality study share.
struct OutageCases {
  const Network& network;
  Seconds time;
  CaseQueue& queue;
  /// May return its second argument, filled in.
  std::function<const Outage&(std::size_t, Outage&)> outage_of;
  std::function<void(std::size_t, const OutageLoss&)> take;
};

/// The arguments must outlive the workers.
std::unique_ptr<CaseWorker> steady_outage_worker(const OutageCases& cases, const SteadyCase& base);
std::unique_ptr<CaseWorker> lasting_outage_worker(const OutageCases& cases, const RunService& base);

}  // namespace loopflow
