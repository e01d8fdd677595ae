#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/exports/log_file.hpp"
#include "analysis/run/run.hpp"
#include "io/convergence/trial_table.hpp"

namespace loopflow {

/// Records every trial of a run, as CSV in a file or in memory, in the report, or in both ways.
class IterationLog final : public RunExtension {
 public:
  /// `csv_path` is empty for no file.
  IterationLog(Method method, std::string csv_path, bool in_report)
      : method_(method), csv_path_(std::move(csv_path)), in_report_(in_report) {}
  /// The text must outlive the log.
  IterationLog(Method method, std::string& csv_text) : method_(method), in_report_(false), csv_text_(&csv_text) {}

  std::vector<std::string> output_paths() const override { return {csv_path_}; }
  bool wants_residuals() const override { return true; }

  void prepare(const Network& network, Report& report) override;
  void on_trial(const TrialEvent& trial) override;
  void on_switch(const SwitchEvent& change) override;
  void on_ill_conditioned_valve(Seconds time, Index link) override;
  void on_step(const HydraulicState& state, const StepReport& step) override;
  void finish(const Network& network, const RunSummary& summary) override;

 private:
  Method method_;
  std::string csv_path_;
  bool in_report_;
  std::string* csv_text_ = nullptr;
  Report* report_ = nullptr;
  std::optional<LogFile> csv_;
  /// Of the solve in hand.
  std::optional<TrialTable> trials_;
};

}  // namespace loopflow
