#pragma once

// One whole run, from an .inp to a report and a binary file.

#include <atomic>
#include <string>
#include <vector>

#include "engine/simulation/simulation.hpp"
#include "io/binary/period.hpp"
#include "io/inp/reader.hpp"
#include "io/report/report.hpp"
#include "io/results/run_summary.hpp"

namespace loopflow {

struct RunOptions {
  std::string input;
  std::string report;  ///< empty for none
  std::string output;  ///< the binary file; empty for none
  ReadOptions reading;
  SolverSettings solver;
  /// With 2 or more, a second thread takes quality and output. 0 starts it only if it would save time.
  int threads = 1;
  /// Lets a path in the model ([REPORT] FILE, HYDRAULICS SAVE) lead out of the model's and the report's folders.
  bool allow_outside_paths = false;
  /// No extension looks up an ID after `prepare`, so the indexes can be freed. They are a fifteenth of a run's memory.
  bool frees_id_indexes = false;
  /// Fills RunTimes::solver, which slows the solver slightly.
  bool time_solver_phases = false;
  /// Once this is true, the run stops and replaces no file. It may be set from a signal handler.
  const std::atomic<bool>* cancel = nullptr;
  /// False leaves out the model's water quality.
  bool with_quality = true;
  /// If given, gets the network that was read. A program that is about to end can thus save the time of freeing it.
  Network* spent_network = nullptr;
};

/// Something that follows a run besides the report and the binary file, such as a log or an export. Simulation events
/// come on the caller's thread. Periods may come on the second thread, at the same time, and are never a statistic. An
/// Error that a call throws ends the run.
class RunExtension : public SimulationObserver, public PeriodConsumer {
 public:
  /// The files that it will write, which must differ from the run's others.
  virtual std::vector<std::string> output_paths() const { return {}; }
  virtual bool wants_periods() const { return false; }

  /// The model is read and valid. Both arguments last until `finish` returns.
  virtual void prepare(const Network& /*network*/, Report& /*report*/) {}
  /// Before the first solve. Not called if the hydraulics come from a file.
  virtual void start(Simulation& /*simulation*/) {}
  void on_period(const Period& /*period*/) override {}
  /// The place to commit files. Called after an error too, even without `prepare`, but not after a cancellation.
  virtual void finish(const Network& /*network*/, const RunSummary& /*summary*/) {}
  /// Asked after `prepare`. They join the summary's diagnostics.
  virtual std::vector<std::string> warnings() const { return {}; }
};

/// Failures are told in the summary and, where it can be written, in the report. The report replaces an earlier one
/// unless the run was cancelled or could not write its files; the binary file does so if there are results to keep.
RunSummary run_model(const RunOptions& options, const std::vector<RunExtension*>& extensions = {});

/// The same for a network in memory, whose results go to the extensions alone. No file that the options or the model
/// name is read or written. `lines` may be empty.
RunSummary run_network(const Network& network, const SourceLines& lines, const RunOptions& options,
                       const std::vector<RunExtension*>& extensions);

}  // namespace loopflow
