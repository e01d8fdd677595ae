#pragma once

// Whether one of loopflow's departures from EPANET is why the two differ. A rerun without it decides, where an option
// turns it off.

#include <optional>
#include <string>

#include "analysis/compare/comparison.hpp"
#include "analysis/run/run.hpp"

namespace loopflow {

/// A run without the departures that another had.
struct PlainRun {
  RunOptions options;
  /// How it differs, in the words of the command line: "with --no-rescue".
  std::string change;
};

/// Nothing if no option turns any of them off.
std::optional<PlainRun> plain_run(const RunOptions& options, const Departures& departures);

struct RerunFindings {
  std::string change;
  /// The rerun against the first run, and against the other engine.
  Comparison against_own;
  Comparison against_peer;
};

/// The verdict on runs that differ, of which the first is loopflow's and had these departures.
Verdict judge_corrections(const ComparisonInput& input, const Comparison& comparison, const Departures& departures,
                          const std::optional<RerunFindings>& rerun);

}  // namespace loopflow
