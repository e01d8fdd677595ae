#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/solver/interface/events.hpp"
#include "engine/solver/interface/settings.hpp"
#include "io/report/report.hpp"

namespace loopflow {

/// The trials of one solve, as rows of a CSV file or as a table in the report.
class TrialTable {
 public:
  static constexpr std::string_view csv_headings =
      "time,trial,residual_norm,step_norm,relative_flow_change,worst_loop,status_changes\n";

  /// The network must outlive the table.
  TrialTable(const Network& network, Method method);

  void add_trial(const TrialEvent& trial);
  /// The link switched after the last trial.
  void add_switch(Index link);
  void clear() { rows_.clear(); }

  std::string csv_rows(Seconds time) const;
  void write_to(Report& report, Seconds time) const;

 private:
  struct Row {
    /// With its norms in the model's units.
    TrialEvent trial;
    /// The links that switched after it.
    std::vector<Index> switched;
  };

  std::string worst_of(const Row& row) const;
  std::string convergence_line() const;

  const Network* network_;
  Method method_;
  double residual_unit_ = 1;
  double step_unit_ = 1;
  std::vector<Row> rows_;
};

}  // namespace loopflow
