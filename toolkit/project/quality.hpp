#pragma once

#include <optional>
#include <string>

#include "analysis/run/results_pass.hpp"
#include "io/binary/results_file.hpp"
#include "platform/output_file.hpp"
#include "toolkit/project/hydraulics.hpp"

namespace loopflow::toolkit {

struct ProjectFiles {
  std::string input;
  std::string report;  ///< empty for standard output
  std::string output;  ///< empty for none
  /// There is no report, and the files that the model names are left alone.
  bool is_in_memory = false;
};

/// A project's water-quality solver, which also saves the reporting periods. It follows the hydraulic solver while that
/// is open, and otherwise reads the stored steps.
class Quality {
 public:
  /// All arguments must outlive it.
  Quality(const Network& network, const ProjectFiles& files, Report& report, Hydraulics& hydraulics, ShownState& shown)
      : network_(&network), files_(&files), report_(&report), hydraulics_(&hydraulics), shown_(&shown) {}

  bool is_open() const { return phase_ != Phase::closed; }
  void open();
  void start(bool save_periods, bool with_quality = true);
  /// Takes up the hydraulics of the present time, which it returns.
  Seconds begin_step();
  /// Moves on to the next hydraulic step. Returns the time passed.
  Seconds advance();
  /// Moves on by one quality step. Returns the time left.
  Seconds advance_briefly();
  void close();
  /// All of the above.
  void solve_all(bool with_quality);

  Seconds time() const { return pass_ ? pass_->quality().time() : 0; }
  void set_time(Seconds time);
  /// The last run's simulation, which closing keeps; null if there is none.
  const QualitySimulation* simulation() const { return pass_ ? &pass_->quality() : nullptr; }
  int period_count() const { return results_ ? results_->period_count() : 0; }
  /// Throws unless a run has saved its periods up to the end.
  const ResultsFile& results() const;

  void network_changed();
  /// Forgets the last run. The solver must be closed.
  void discard_results();

 private:
  enum class Phase : std::uint8_t { closed, open, started, finished };

  void require_started() const;
  void open_results(bool with_quality);
  void take_hydraulics();
  void show_stored_step();
  void finish();

  const Network* network_;
  const ProjectFiles* files_;
  Report* report_;
  Hydraulics* hydraulics_;
  ShownState* shown_;
  Phase phase_ = Phase::closed;
  std::optional<ResultsPass> pass_;
  HydraulicSnapshot stored_step_;
  bool stored_step_is_new_ = false;
  std::optional<OutputFile> output_;
  std::optional<File> scratch_;  ///< holds the periods if there is no output file
  std::optional<ResultsFile> results_;
  bool has_results_ = false;
};

}  // namespace loopflow::toolkit
