#pragma once

// Gets the two sets of results for a comparison, running the engines where it has to.

#include <memory>
#include <optional>
#include <string>

#include "analysis/compare/comparison.hpp"
#include "analysis/compare/corrections.hpp"
#include "analysis/peer/workspace.hpp"
#include "analysis/run/run.hpp"

namespace loopflow {

/// A valid model. Throws std::runtime_error with the first error otherwise.
Network read_valid_model(const std::string& path, const ReadOptions& options);

/// The files that `run_in_workspace` leaves.
constexpr const char* own_report_name = "loopflow.rpt";
constexpr const char* own_results_name = "loopflow.out";

/// Runs the model in a workspace's folder, with its report and binary file. Throws std::runtime_error if the run fails.
RunSummary run_in_workspace(const std::string& folder, RunOptions options,
                            const std::vector<RunExtension*>& extensions = {});

/// Owns all that a ComparisonInput refers to. Both constructors throw if a file is unusable or a run fails.
class Matchup {
 public:
  /// loopflow on the model `options.input`, against a binary file, a report, or EPANET's program or library.
  Matchup(const RunOptions& options, const std::string& against);
  /// Two files of results. The path of their model may be empty.
  Matchup(const std::string& first, const std::string& second, const std::string& model, const ReadOptions& reading);

  ComparisonInput& input() { return input_; }

  /// If the runs differ and loopflow's has departures from EPANET, it is run again without them for the verdict.
  Comparison compare() const;

 private:
  /// loopflow against a run that another Matchup owns.
  Matchup(const RunOptions& options, const ComparisonInput& earlier);

  std::optional<RerunFindings> rerun() const;
  void take_results(std::size_t run, const std::string& name, const std::string& path, const std::string& label);
  const Workspace& run_loopflow(const RunOptions& options);

  std::unique_ptr<Network> model_;
  std::optional<Workspace> workspace_;
  std::array<std::unique_ptr<ResultSet>, 2> results_;
  ComparisonInput input_;
  std::optional<TextEncoding> given_encoding_;
  /// Of loopflow's run, if there is one.
  RunOptions options_;
  Departures departures_;
};

}  // namespace loopflow
