#include "analysis/run/step_counter.hpp"

#include "io/report/finding_lines.hpp"
#include "io/report/status_log.hpp"

namespace loopflow {

void StepCounter::on_step(const HydraulicState& state, const StepReport& step) {
  ++summary_->steps;
  summary_->trials += step.solve.trials;
  summary_->simulated = state.time;
  summary_->halted = step.halted;
  add_departures(*network_, state.time, step, summary_->departures);
  findings_.insert(findings_.end(), step.findings.begin(), step.findings.end());
  if (step.warnings.empty() && !step.solve.is_doubtful()) return;
  if (summary_->warned_steps++ == 0) summary_->first_warnings = warning_lines(*network_, state.time, step);
  if (!step.warnings.empty()) summary_->last_warning = static_cast<int>(step.warnings.back().kind);
}

void StepCounter::close(std::span<const Finding> of_quality) {
  add_departures(*network_, of_quality, summary_->departures);
  findings_.insert(findings_.end(), of_quality.begin(), of_quality.end());
  summary_->kept_habits = kept_habits(*network_, findings_);
}

}  // namespace loopflow
