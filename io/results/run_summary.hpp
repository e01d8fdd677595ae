#pragma once

// How a whole run went.

#include <string>
#include <vector>

#include "engine/quality/totals.hpp"
#include "engine/simulation/energy.hpp"
#include "engine/simulation/events.hpp"
#include "io/diagnostics/departure.hpp"
#include "io/diagnostics/diagnostic.hpp"

namespace loopflow {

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

  /// Those of the reading, then of the hydraulics, then of water quality.
  Departures departures;
  std::vector<KeptHabit> kept_habits;
  /// The model's, and so that of the texts above.
  TextEncoding encoding;

  bool ok() const { return error == 0 && !cancelled; }
};

}  // namespace loopflow
