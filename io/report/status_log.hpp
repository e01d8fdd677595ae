#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/simulation/events.hpp"
#include "io/report/report.hpp"

namespace loopflow {

/// A step's warnings, in EPANET's words.
std::vector<std::string> warning_lines(const Network& network, Seconds time, const StepReport& step);

/// The same without the notes on corrections, and with why one of the paper's iterations failed.
std::vector<std::string> trouble_lines(const Network& network, Seconds time, const StepReport& step);

/// Writes the corrections and the kept habits among the findings, if the model allows messages.
void write_findings(Report& report, std::span<const Finding> findings);

/// Writes the "Hydraulic Status" part of a report as a simulation runs: trials, status changes, control actions,
/// warnings and the flow balance, as far as the model's STATUS and MESSAGES options ask at the time.
class StatusLog : public SimulationObserver {
 public:
  explicit StatusLog(Report& report) : report_(&report), network_(&report.network()) {}

  bool wants_imbalance() const override { return logs(StatusLevel::full); }

  void on_start(const HydraulicState& state) override;
  void on_control(Seconds time, Index control) override;
  void on_rule(Seconds time, Index rule, Index link) override;
  void on_solve_begin(Seconds time) override;
  void on_trial(const TrialEvent& trial) override;
  void on_imbalance(const Imbalance& imbalance) override;
  void on_switch(const SwitchEvent& change) override;
  void on_ill_conditioned_valve(Seconds time, Index link) override;
  void on_step(const HydraulicState& state, const StepReport& step) override;
  void on_finish(const FlowBalance& balance) override;

 private:
  enum class Storage : std::uint8_t { unknown, closed, filling, emptying, overflowing };

  bool logs(StatusLevel level) const { return network_->report.status >= level && report_->is_live(); }
  void write_event(Seconds time, std::string_view text);
  void write_outcome(Seconds time, const StepReport& step);
  void write_storage_changes(const HydraulicState& state);
  void write_link_changes(const HydraulicState& state);
  Storage storage_state(const HydraulicState& state, Index node) const;

  Report* report_;
  const Network* network_;
  std::vector<LinkStatus> logged_status_;
  std::vector<Storage> logged_storage_;
  /// Those that were not corrected, which get one line for each topic when the run ends.
  std::vector<Finding> kept_;
};

}  // namespace loopflow
