#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/exports/log_file.hpp"
#include "analysis/run/run.hpp"
#include "engine/solver/interface/loop_working.hpp"

namespace loopflow {

/// Writes the working of Hardy Cross, loop by loop, as a CSV file, in the report, or in both ways.
class LoopLog : public RunExtension {
 public:
  /// The table ends with the trial that takes it past so many rows of links. A city's would fill a disk.
  static constexpr std::int64_t row_limit = 100'000;

  /// `csv_path` is empty for no file.
  LoopLog(std::string csv_path, bool in_report) : csv_path_(std::move(csv_path)), in_report_(in_report) {}

  std::vector<std::string> output_paths() const override { return {csv_path_}; }
  bool wants_working() const override { return rows_ < row_limit; }

  void prepare(const Network& network, Report& report) override;
  void on_working(const LoopWorking& working) override { trials_.push_back({0, working}); }
  void on_trial(const TrialEvent& trial) override;
  void on_step(const HydraulicState& state, const StepReport& step) override;
  void finish(const Network& network, const RunSummary& summary) override;

  /// A sentence that says where the table ends, if trials were left out. Otherwise it is empty.
  const std::string& cut_notice() const { return cut_notice_; }

 private:
  struct Trial {
    int number = 0;
    LoopWorking working;
  };

  std::string csv_path_;
  bool in_report_;
  const Network* network_ = nullptr;
  Report* report_ = nullptr;
  std::optional<LogFile> csv_;
  /// Of the solve in hand.
  std::vector<Trial> trials_;
  std::int64_t rows_ = 0;
  int first_trial_left_out_ = 0;
  std::string cut_notice_;
};

}  // namespace loopflow
