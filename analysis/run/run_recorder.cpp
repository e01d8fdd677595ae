#include "analysis/run/run_recorder.hpp"

#include <utility>

#include "io/report/status_log.hpp"

namespace loopflow {

void RunRecorder::prepare(const Network& network, Report& /*report*/) { network_ = &network; }

void RunRecorder::on_trial(const TrialEvent& trial) {
  changes_.push_back(static_cast<float>(trial.relative_flow_change));
}

void RunRecorder::on_step(const HydraulicState& state, const StepReport& step) {
  log_.add_step({state.time, step.solve.trials, std::exchange(changes_, {})});
  for (const std::string& line : warning_lines(*network_, state.time, step)) log_.add_warning(line);
}

void RunRecorder::finish(const Network& /*network*/, const RunSummary& summary) {
  for (const KeptHabit& habit : summary.kept_habits) log_.add_warning(habit.text);
}

bool has_results(const RunSummary& summary) {
  constexpr int cannot_solve = 110;
  return summary.error == 0 || (summary.error == cannot_solve && summary.periods > 0);
}

}  // namespace loopflow
