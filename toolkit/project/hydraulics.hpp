#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/simulation/simulation.hpp"
#include "io/report/status_log.hpp"
#include "toolkit/project/shown_state.hpp"
#include "toolkit/project/step_store.hpp"

namespace loopflow::toolkit {

/// A project's hydraulic solver, opened, stepped and closed as the toolkit does it. Closing keeps the simulation, with
/// its basis and symbolic factor, for the next opening; only an edit of the network's structure discards it.
class Hydraulics {
 public:
  /// All arguments must outlive it.
  Hydraulics(const Network& network, const SolverSettings& settings, Report& report, ShownState& shown,
             bool ignores_files);

  bool is_open() const { return phase_ != Phase::closed; }
  void open();
  void start(bool keep_steps, bool reset_flows);
  /// Returns the step's warning, or 0.
  int solve_step();
  Seconds advance();
  void close();
  /// All of the above. Returns the last warning, or 0.
  int solve_all();
  /// The same for the first step alone.
  int solve_start(bool reset_flows);

  /// Throws unless the network can be simulated, and reports why. It is checked again only after `validity_changed`.
  void require_valid_network();

  /// The time that a run has reached, or that stored steps have been read up to.
  Seconds time() const { return time_; }
  void set_time(Seconds time);
  int last_warning() const { return last_warning_; }
  std::int64_t departure_count() const { return departure_count_; }
  EnergyUse energy() const { return simulation_ ? simulation_->energy() : last_energy_; }
  /// The last step solved, in single precision.
  const HydraulicSnapshot& snapshot();
  StepStore& steps() { return steps_; }
  /// Null if there is none; otherwise told of all edits so far.
  Simulation* simulation();
  /// Null if nothing has been solved since the start; it need not have been told of the latest edits.
  Simulation* solved_simulation() { return has_solution_ ? simulation_.get() : nullptr; }

  // These change the current state, and nothing that a new start would keep.
  void set_link_open(Index link, bool open);
  void set_link_setting(Index link, double setting);
  void set_fixed_head(Index node, double head);

  // Notices of edits, as for Simulation. They take constant time.
  void link_changed(Index link);
  void demand_changed(Index junction);
  void emitter_resized(Index junction);
  void network_changed() { is_stale_ = true; }
  /// As `network_changed`, for an edit that may have made the network invalid.
  void validity_changed();
  /// The next opening builds a new simulation. The solver must be closed.
  void discard_simulation();
  void structure_changed();

 private:
  enum class Phase : std::uint8_t { closed, open, started };

  void prepare();
  template <class Work>
  int solve_closed(bool keep_steps, bool reset_flows, Work work);
  Simulation& updated_simulation();

  const Network* network_;
  const SolverSettings* settings_;
  Report* report_;
  ShownState* shown_;
  StatusLog log_;
  StepStore steps_;
  std::unique_ptr<Simulation> simulation_;
  std::optional<HydraulicSnapshot> snapshot_;
  EnergyUse last_energy_;
  Phase phase_ = Phase::closed;
  Seconds time_ = 0;
  int last_warning_ = 0;
  std::int64_t departure_count_ = 0;
  bool ignores_files_;
  bool keeps_steps_ = false;
  bool has_solution_ = false;
  bool is_valid_ = false;
  bool is_stale_ = false;  ///< the simulation has yet to be told of an edit
};

}  // namespace loopflow::toolkit
