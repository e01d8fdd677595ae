#pragma once

// One whole run, from an .inp to a report and a binary file.

#include <atomic>
#include <string>
#include <vector>

#include "engine/quality/totals.hpp"
#include "engine/simulation/simulation.hpp"
#include "io/binary/period.hpp"
#include "io/inp/reader.hpp"
#include "io/report/report.hpp"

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
};

/// Wall-clock seconds. With two threads, `quality` and `write` overlap `hydraulics`.
struct RunTimes {
  double read = 0;
  double hydraulics = 0;  ///< the solver's set-up and the status log included
  PhaseTimes solver;      ///< parts of `hydraulics`
  double quality = 0;
  double write = 0;
  double total = 0;
};

struct RunSummary {
  /// EPANET's code for the error that ended the run, or 0.
  int error = 0;
  std::string error_detail;
  bool cancelled = false;
  /// Errors and warnings about the input.
  std::vector<Diagnostic> diagnostics;

  Index nodes = 0;
  Index links = 0;
  SolverFigures solver;
  int threads = 1;
  std::int64_t steps = 0;
  std::int64_t trials = 0;
  int periods = 0;
  /// The time of the last step.
  Seconds simulated = 0;
  /// The run stopped early at an unbalanced step, as the model asks.
  bool halted = false;
  /// The steps that had a warning, and the code of the last warning.
  std::int64_t warned_steps = 0;
  int last_warning = 0;
  /// The text of the first step's warnings that had any.
  std::vector<std::string> first_warnings;

  FlowBalance flow_balance;
  MassBalance mass_balance;
  EnergyUse energy;
  RunTimes times;

  bool ok() const { return error == 0 && !cancelled; }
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
};

/// Failures are told in the summary and, where it can be written, in the report. The report replaces an earlier one
/// unless the run was cancelled or could not write its files; the binary file does so if there are results to keep.
RunSummary run_model(const RunOptions& options, const std::vector<RunExtension*>& extensions = {});

}  // namespace loopflow
