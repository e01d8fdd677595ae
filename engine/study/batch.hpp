#pragma once

// Many edits of one model, each solved as a steady state or run to its end.

#include <cstdint>
#include <mutex>
#include <vector>

#include "engine/study/cases/service.hpp"
#include "engine/study/cases/study_options.hpp"
#include "engine/study/scenarios.hpp"
#include "engine/study/watch.hpp"

namespace loopflow {

/// Each junction's lowest pressure as a consumer, in any scenario.
class PressureEnvelope {
 public:
  explicit PressureEnvelope(const Network& network);

  /// Takes one scenario's pressures, from any thread. Of two that are equal the earlier scenario's stays.
  void lower_to(const std::vector<double>& pressures, std::size_t scenario);

  /// In ft; infinite for a junction that was never a consumer.
  std::vector<double> lowest;
  std::vector<std::size_t> scenarios;

 private:
  std::mutex mutex_;
};

struct BatchOptions {
  /// How long each scenario runs from the study's time; 0 for a steady state.
  Seconds duration = 0;
  std::vector<Watch> watches;
  /// The scenarios to run, as positions in the list; by default all.
  std::size_t first = 0;
  std::size_t end = SIZE_MAX;
  /// Filled in if it is given.
  PressureEnvelope* envelope = nullptr;
};

/// When the watched values are taken: the model's reporting times within the run, or else its start.
std::vector<Seconds> watch_times(const Network& model, Seconds start, Seconds duration);

struct ScenarioResult {
  Outcome outcome = Outcome::solved;
  LowestPressure lowest;
  Seconds lowest_at = 0;
  /// In ft3/s, or in ft3 for a whole run. It includes the demand of the junctions that are cut off.
  double unmet_demand = 0;
  Index cut_off = 0;
  /// For a day at the scenario's mean rate.
  double energy_cost = 0;
  /// For each watch in turn, its values at the watch times. NaN stands for none.
  std::vector<double> watched;
};

/// Passes on the results in the order of the scenarios, each with its position in the list.
StudyReport study_batch(const Network& model, const StudyOptions& study, const BatchOptions& options,
                        const ScenarioList& scenarios,
                        const std::function<void(std::size_t, const ScenarioResult&)>& take);

}  // namespace loopflow
