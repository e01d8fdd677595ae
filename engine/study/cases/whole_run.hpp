#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "engine/simulation/simulation.hpp"
#include "engine/study/cases/case_queue.hpp"
#include "engine/study/cases/service.hpp"

namespace loopflow {

/// What a run did for its consumers.
struct RunService {
  Index cut_off_count() const { return static_cast<Index>(std::ranges::count(was_cut_off, 1)); }

  Outcome outcome = Outcome::solved;
  /// In ft3. A junction that is cut off gets nothing, whatever the demand model.
  double demand = 0;
  double unmet_demand = 0;
  /// Among the consumers that are not cut off.
  LowestPressure lowest;
  Seconds lowest_at = 0;
  /// For each junction, whether it was ever cut off, and its lowest pressure as a consumer at the other times.
  std::vector<char> was_cut_off;
  std::vector<double> lowest_pressures;
  /// For a day at the run's mean rate.
  double energy_cost = 0;
};

/// Told of each solved step, and then of how long it lasts within the run.
struct StepFollower {
  std::function<void(const HydraulicState&)> on_solved;
  std::function<void(Seconds)> on_passed;
};

/// Runs a network from `start` to the end of its duration.
RunService run_from(const Network& network, const SolverSettings& settings, Seconds start, CaseQueue& queue,
                    const StepFollower& follower = {});

/// The cost of a day's pumping, with the charge on its peak. `hours_scale` multiplies the former.
double daily_energy_cost(const Network& network, const EnergyUse& use, double hours_scale = 1);

}  // namespace loopflow
