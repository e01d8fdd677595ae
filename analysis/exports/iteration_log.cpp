#include "analysis/exports/iteration_log.hpp"

namespace loopflow {

void IterationLog::prepare(const Network& network, Report& report) {
  report_ = &report;
  trials_.emplace(network, method_);
  if (csv_text_ != nullptr) *csv_text_ = TrialTable::csv_headings;
  if (!csv_path_.empty()) csv_.emplace(csv_path_, TrialTable::csv_headings);
}

void IterationLog::on_trial(const TrialEvent& trial) { trials_->add_trial(trial); }

void IterationLog::on_switch(const SwitchEvent& change) { trials_->add_switch(change.link); }

void IterationLog::on_ill_conditioned_valve(Seconds /*time*/, Index link) { trials_->add_switch(link); }

void IterationLog::on_step(const HydraulicState& state, const StepReport& /*step*/) {
  if (csv_) csv_->add_solve(trials_->csv_rows(state.time));
  if (csv_text_ != nullptr) *csv_text_ += trials_->csv_rows(state.time);
  if (in_report_ && report_->is_live()) trials_->write_to(*report_, state.time);
  trials_->clear();
}

void IterationLog::finish(const Network& /*network*/, const RunSummary& summary) {
  if (csv_) csv_->finish(summary);
}

}  // namespace loopflow
