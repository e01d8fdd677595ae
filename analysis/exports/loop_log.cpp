#include "analysis/exports/loop_log.hpp"

#include <fmt/core.h>

#include "io/convergence/loop_table.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {

void LoopLog::prepare(const Network& network, Report& report) {
  network_ = &network;
  report_ = &report;
  if (!csv_path_.empty()) csv_.emplace(csv_path_, loop_table_headings);
}

void LoopLog::on_trial(const TrialEvent& trial) {
  if (!wants_working()) {
    if (first_trial_left_out_ == 0) first_trial_left_out_ = trial.trial;
    return;
  }
  if (trials_.empty()) return;
  trials_.back().number = trial.trial;
  for (const LoopWorking::Loop& loop : trials_.back().working.loops) rows_ += std::ssize(loop.terms);
}

void LoopLog::on_step(const HydraulicState& state, const StepReport& /*step*/) {
  const bool in_report = in_report_ && report_->is_live();
  std::string rows;
  for (const Trial& trial : trials_) {
    if (csv_) rows += loop_table_csv(*network_, state.time, trial.number, trial.working);
    if (!in_report || trial.working.loops.empty()) continue;
    report_->make_room_for_table();
    for (const std::string& line : loop_table_lines(*network_, state.time, trial.number, trial.working)) {
      report_->write_line(line);
    }
  }
  if (csv_) csv_->add_solve(rows);
  if (in_report && !trials_.empty()) report_->write_line("");
  trials_.clear();
  if (first_trial_left_out_ == 0 || !cut_notice_.empty()) return;
  cut_notice_ = fmt::format("The table of loops is for small models: it ends before trial {} at {} hrs, at {} rows.",
                            first_trial_left_out_, clock_label(state.time), rows_);
  if (in_report) report_->write_line(cut_notice_);
}

void LoopLog::finish(const Network& /*network*/, const RunSummary& summary) {
  if (csv_) csv_->finish(summary);
}

}  // namespace loopflow
