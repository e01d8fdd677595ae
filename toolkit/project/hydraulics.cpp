#include "toolkit/project/hydraulics.hpp"

#include <algorithm>

#include "engine/model/error_codes.hpp"
#include "engine/model/validate.hpp"
#include "io/report/sections.hpp"

namespace loopflow::toolkit {

Hydraulics::Hydraulics(const Network& network, const SolverSettings& settings, Report& report, ShownState& shown,
                       bool ignores_files)
    : network_(&network),
      settings_(&settings),
      report_(&report),
      shown_(&shown),
      log_(report),
      steps_(network),
      ignores_files_(ignores_files) {}

void Hydraulics::open() {
  const bool reused = simulation_ != nullptr;
  prepare();
  // A solver just opened has no memory of earlier flows.
  if (reused) simulation_->restart(true);
}

void Hydraulics::start(bool keep_steps, bool reset_flows) {
  require(is_open(), errc::hydraulics_not_open);
  steps_.clear();
  updated_simulation().restart(reset_flows);
  phase_ = Phase::started;
  keeps_steps_ = keep_steps;
  has_solution_ = false;
  time_ = 0;
  last_warning_ = 0;
  departure_count_ = 0;
}

int Hydraulics::solve_step() {
  require(phase_ == Phase::started, errc::hydraulics_not_open);
  const StepReport& step = updated_simulation().solve();
  departure_count_ += count_corrected(step.findings);
  if (step.solve.is_rescued()) ++departure_count_;
  const int code = step.code();
  has_solution_ = true;
  require(code != errc::cannot_solve, code);
  if (code != 0) last_warning_ = code;
  return code;
}

Seconds Hydraulics::advance() {
  require(phase_ == Phase::started, errc::hydraulics_not_open);
  Simulation& simulation = updated_simulation();
  const bool keeps_step = keeps_steps_ && !steps_.is_complete();
  if (keeps_step) snapshot();
  const Seconds step = simulation.advance();
  // As in EPANET, the clock of a finished run stands a second past its end.
  time_ = simulation.state().time;
  if (step == 0) time_ = std::max(time_, network_->times.duration) + 1;
  if (keeps_step) {
    snapshot_->duration = step;
    steps_.append(*snapshot_);
    if (step == 0 && !ignores_files_ && network_->files.hydraulics_use == HydraulicsFileUse::save)
      steps_.save(network_->files.hydraulics);
  }
  return step;
}

void Hydraulics::close() {
  phase_ = Phase::closed;
  if (network_->report.status != StatusLevel::none) report_->flush();
}

template <class Work>
int Hydraulics::solve_closed(bool keep_steps, bool reset_flows, Work work) {
  try {
    prepare();
    start(keep_steps, reset_flows);
    work();
  } catch (...) {
    phase_ = Phase::closed;
    throw;
  }
  close();
  return last_warning_;
}

int Hydraulics::solve_all() {
  return solve_closed(true, true, [this] {
    do solve_step();
    while (advance() > 0);
  });
}

int Hydraulics::solve_start(bool reset_flows) {
  return solve_closed(false, reset_flows, [this] { solve_step(); });
}

void Hydraulics::require_valid_network() {
  if (is_valid_) return;
  const Validation validation = validate(*network_);
  write_diagnostics(*report_, describe_faults(*network_, validation));
  require(validation.code == 0, validation.code);
  is_valid_ = true;
}

void Hydraulics::set_time(Seconds time) {
  time_ = time;
  if (is_open()) simulation_->set_time(time);
}

const HydraulicSnapshot& Hydraulics::snapshot() {
  if (!snapshot_) snapshot_.emplace(*network_);
  snapshot_->capture(simulation_->state());
  return *snapshot_;
}

Simulation* Hydraulics::simulation() { return simulation_ ? &updated_simulation() : nullptr; }

void Hydraulics::set_link_open(Index link, bool open) {
  if (is_open()) return updated_simulation().set_link_open(link, open);
  shown_->own().status[link] = open ? LinkStatus::open : LinkStatus::closed;
}

void Hydraulics::set_link_setting(Index link, double setting) {
  if (is_open()) return updated_simulation().set_link_setting(link, setting);
  shown_->own().setting[link] = setting;
}

void Hydraulics::set_fixed_head(Index node, double head) {
  if (is_open()) return simulation_->set_fixed_head(node, head);
  shown_->own().head[node] = head;
}

void Hydraulics::link_changed(Index link) {
  if (!simulation_ || is_stale_) return;
  simulation_->link_changed(link);
  const Link& changed = network_->links[link];
  if (snapshot_ && is_pipe(changed.type)) snapshot_->setting[link] = static_cast<float>(changed.roughness);
}

void Hydraulics::demand_changed(Index junction) {
  if (simulation_ && !is_stale_) simulation_->demand_changed(junction);
}

void Hydraulics::emitter_resized(Index junction) {
  if (simulation_ && !is_stale_) simulation_->emitter_resized(junction);
}

void Hydraulics::validity_changed() {
  is_valid_ = false;
  is_stale_ = true;
}

void Hydraulics::discard_simulation() {
  is_valid_ = false;
  if (!simulation_) return;
  last_energy_ = simulation_->energy();
  shown_->own();
  simulation_.reset();
  snapshot_.reset();
}

void Hydraulics::structure_changed() {
  shown_->structure_changed();
  simulation_.reset();
  snapshot_.reset();
  steps_.clear();
  last_energy_ = {};
  is_valid_ = false;
}

void Hydraulics::prepare() {
  require(ignores_files_ || network_->files.hydraulics_use != HydraulicsFileUse::use, errc::external_hydraulics);
  phase_ = Phase::closed;
  steps_.clear();
  if (!simulation_) {
    require_valid_network();
    simulation_ = std::make_unique<Simulation>(*network_, *settings_, log_);
    is_stale_ = false;
  }
  shown_->follow(updated_simulation().state());
  has_solution_ = false;
  phase_ = Phase::open;
  if (report_->is_live()) write_analysis_begun(*report_);
}

Simulation& Hydraulics::updated_simulation() {
  if (is_stale_) {
    require_valid_network();
    simulation_->network_changed();
    snapshot_.reset();
    is_stale_ = false;
  }
  return *simulation_;
}

}  // namespace loopflow::toolkit
