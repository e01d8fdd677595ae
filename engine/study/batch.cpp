#include "engine/study/batch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/study/cases/starting_point.hpp"
#include "engine/study/scenario_workers.hpp"

namespace loopflow {
namespace {

StudyReport study_steady_scenarios(const ScenarioCases& cases, bool uses_lanes) {
  // Ft. A watched value may be a small difference of heads.
  const double head_tolerance = cases.options.watches.empty() ? 0.02 : 1e-3;
  const SteadyCase base(cases.network, cases.start);
  // A scenario may mend what the base case lacks.
  StudyReport report =
      base.outcome == Outcome::failed ? StudyReport{.base = base.outcome} : report_of(cases.network, base);
  LaneBase lanes{cases.network, base, {.head_tolerance = head_tolerance}, uses_lanes};
  for (const Watch& watch : cases.options.watches) {
    if (!watch.is_of_node()) lanes.aims.precise_links.push_back(watch.element);
  }
  solve_cases(
      cases.queue, &lanes, [&] { return steady_scenario_worker(cases, base); }, report);
  return report;
}

}  // namespace

PressureEnvelope::PressureEnvelope(const Network& network)
    : lowest(network.junction_count, HUGE_VAL), scenarios(network.junction_count) {}

void PressureEnvelope::lower_to(const std::vector<double>& pressures, std::size_t scenario) {
  const std::lock_guard lock(mutex_);
  for (std::size_t node = 0; node < lowest.size(); ++node) {
    if (std::pair(pressures[node], scenario) >= std::pair(lowest[node], scenarios[node])) continue;
    lowest[node] = pressures[node];
    scenarios[node] = scenario;
  }
}

std::vector<Seconds> watch_times(const Network& model, Seconds start, Seconds duration) {
  std::vector<Seconds> times;
  for (Seconds time = model.times.report_start; duration > 0 && time <= start + duration;
       time += model.times.report_step) {
    if (time >= start) times.push_back(time);
  }
  if (times.empty()) times.push_back(start);
  return times;
}

StudyReport study_batch(const Network& model, const StudyOptions& study, const BatchOptions& options,
                        const ScenarioList& scenarios,
                        const std::function<void(std::size_t, const ScenarioResult&)>& take) {
  CaseQueue queue(std::min(options.end, scenarios.size()) - options.first, study);
  Network network = network_at(model, study.time, watches_quality(options.watches), queue);
  const ScenarioCases cases{network,    scenarios, options, watch_times(model, study.time, options.duration),
                            study.time, queue,     take};
  if (options.duration == 0) {
    run_accurately_until(0, network);
    return study_steady_scenarios(cases, study.uses_lanes);
  }
  run_accurately_until(study.time + options.duration, network);
  StudyReport report;
  solve_cases(
      queue, nullptr, [&] { return whole_run_worker(cases); }, report);
  return report;
}

}  // namespace loopflow
