#include "analysis/exports/iteration_log.hpp"

namespace loopflow {

void IterationLog::prepare(const Network& network, Report& report) {
  report_ = &report;
  trials_.emplace(network, method_);
  if (csv_text_ != nullptr) *csv_text_ = TrialTable::csv_headings;
  if (csv_path_.empty()) return;
  csv_.emplace(csv_path_, report_role);
  csv_->file().write(TrialTable::csv_headings);
}

void IterationLog::on_trial(const TrialEvent& trial) { trials_->add_trial(trial); }

void IterationLog::on_switch(const SwitchEvent& change) { trials_->add_switch(change.link); }

void IterationLog::on_ill_conditioned_valve(Seconds /*time*/, Index link) { trials_->add_switch(link); }

void IterationLog::on_step(const HydraulicState& state, const StepReport& /*step*/) {
  if (csv_) {
    const std::string rows = trials_->csv_rows(state.time);
    csv_is_whole_ = false;
    csv_->file().write(rows);
    csv_is_whole_ = true;
  }
  if (csv_text_ != nullptr) *csv_text_ += trials_->csv_rows(state.time);
  if (in_report_ && report_->is_live()) trials_->write_to(*report_, state.time);
  trials_->clear();
}

// A run that fails half way is when the log is most wanted, so it is kept unless there is nothing in it.
void IterationLog::finish(const Network& /*network*/, const RunSummary& summary) {
  if (csv_ && (csv_is_whole_ || summary.ok())) csv_->commit();
}

}  // namespace loopflow
