#pragma once

// Two runs side by side: how far apart they are, where they part, and which of them satisfies the model's equations.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/compare/differences.hpp"
#include "analysis/compare/equations.hpp"
#include "analysis/compare/tolerances.hpp"

namespace loopflow {

/// One of the two runs.
struct Contender {
  /// What to call it: "loopflow", "EPANET" or a file's name.
  std::string name;
  const ResultSet* results = nullptr;
  RunLog log;
  /// If it was run for this comparison.
  std::optional<double> seconds;
};

struct ComparisonInput {
  std::array<Contender, 2> runs;
  /// Without the model, no equations are checked. With it, its order and units are used; otherwise a binary file's.
  const Network* model = nullptr;
  Tolerances tolerances;

  /// The run that is a binary file, and so lists every value. Throws if neither is.
  std::size_t complete_run() const;
  const Network& reference() const;
  bool both_logged() const { return !runs[0].log.steps.empty() && !runs[1].log.steps.empty(); }
};

/// The part of an error that rounding cannot explain.
struct Residual {
  double error = 0;
  Index element = no_index;
  Seconds time = 0;
};

struct EquationCheck {
  Equation equation = Equation::continuity;
  /// The rest holds one entry for each run.
  std::array<std::int64_t, 2> checked{};
  std::array<Residual, 2> largest;
  /// The largest error that is beyond the model's accuracy, and clearly larger than the other run's there and then.
  std::array<std::optional<Residual>, 2> broken;
  /// When either run first has such an error.
  std::optional<Seconds> broken_since;
  /// The largest error that the run alone has in most periods, even if it is too small to count against it.
  std::array<std::optional<Residual>, 2> suspect;
  /// The largest error that both runs have beyond the tolerance.
  std::optional<Residual> shared;
  std::optional<Residual> shared_beyond_accuracy;
};

struct NearbyEvent {
  LoggedEvent event;
  /// Whether each run is known to have it.
  std::array<bool, 2> in_run{};
};

/// The first period in which a quantity that does not agree is beyond its tolerance. Quality counts only if the
/// hydraulics agree, since a few of its values stray in any run.
struct Parting {
  Field field = Field::head;
  ValuePair values;
  /// The nearest action of a control or rule, and the nearest change of status.
  std::optional<NearbyEvent> action;
  std::optional<NearbyEvent> status_change;
};

enum class VerdictKind : std::uint8_t {
  same,
  correction,  ///< loopflow departs from EPANET on purpose
  rounding,    ///< both runs are as good as the model's accuracy asks
  input,       ///< they are not of the same model
  incomplete,  ///< one stops early
  unexplained,
};

/// Why two runs differ.
struct Verdict {
  VerdictKind kind = VerdictKind::same;
  /// A sentence or two, in UTF-8.
  std::string text;
  /// Where to look: "node", "link" or nothing, an ID in UTF-8, and a time.
  std::string element_type;
  std::string element;
  std::optional<Seconds> time;
  /// For a correction: its kind, the options that turn it off, and what a rerun with them is found to be.
  std::string correction;
  std::string rerun_options;
  std::optional<VerdictKind> rerun;
};

struct Comparison {
  std::size_t periods = 0;
  double flow_tolerance = 0;
  /// Differences in the units, the elements, their dimensions and the periods, as sentences.
  std::vector<std::string> findings;
  /// The run whose periods are the other's but for the last ones. The last of the findings tells of it.
  std::optional<std::size_t> shorter_run;
  /// Those in the pumps' energy, which are more often an effect than a cause.
  std::vector<std::string> energy_findings;
  /// Those that both runs give.
  std::vector<QuantityDifferences> quantities;
  std::vector<EquationCheck> equations;
  std::optional<Parting> parting;
  Verdict verdict;

  bool same() const { return findings.empty() && energy_findings.empty() && !parting; }
  bool inputs_differ() const { return findings.size() > (shorter_run ? 1U : 0U); }
  /// 0 if the field was not compared.
  double largest_difference(Field field) const;
};

/// The verdict knows nothing of corrections, which need a rerun: see Matchup::compare.
/// Throws if the results cannot be compared: they are of different models or statistics, or share no period or value.
Comparison compare_runs(const ComparisonInput& input);

}  // namespace loopflow
