#include "toolkit/project/quality.hpp"

#include <algorithm>
#include <utility>

#include "engine/model/error_codes.hpp"
#include "io/report/sections.hpp"

namespace loopflow::toolkit {

void Quality::open() {
  phase_ = Phase::closed;
  has_results_ = false;
  require(hydraulics_->is_open() || hydraulics_->steps().is_complete(), errc::no_hydraulics);
  hydraulics_->require_valid_network();
  phase_ = Phase::open;
}

void Quality::start(bool save_periods, bool with_quality) {
  require(is_open(), errc::quality_not_open);
  phase_ = Phase::open;
  discard_results();
  pass_.emplace(*network_, with_quality);
  if (save_periods) open_results(with_quality);
  stored_step_ = HydraulicSnapshot(*network_);
  hydraulics_->steps().rewind();
  hydraulics_->set_time(0);
  shown_->begin_run();
  phase_ = Phase::started;
}

Seconds Quality::begin_step() {
  require_started();
  take_hydraulics();
  show_stored_step();
  return time();
}

Seconds Quality::advance() {
  require_started();
  const Seconds step = pass_->advance_to(hydraulics_->time());
  if (step == 0) finish();
  return step;
}

Seconds Quality::advance_briefly() {
  require_started();
  const Seconds end = std::min(time() + network_->times.quality_step, network_->times.duration);
  while (time() < end) {
    // Stored steps are read as they fall due; those of an open solver are the caller's to make.
    if (!hydraulics_->is_open()) take_hydraulics();
    const Seconds step = std::min(end, hydraulics_->time()) - time();
    if (step <= 0) break;
    pass_->quality().advance(step);
  }
  show_stored_step();
  const Seconds remaining = std::max<Seconds>(network_->times.duration - time(), 0);
  if (remaining == 0) finish();
  return remaining;
}

void Quality::close() {
  phase_ = Phase::closed;
  write_analysis_ended(*report_);
  report_->flush();
}

void Quality::solve_all(bool with_quality) {
  open();
  try {
    start(true, with_quality);
    do take_hydraulics();
    while (advance() > 0);
  } catch (...) {
    phase_ = Phase::closed;
    throw;
  }
  show_stored_step();
  close();
}

void Quality::set_time(Seconds time) {
  if (pass_) pass_->quality().set_time(time);
}

const ResultsFile& Quality::results() const {
  require(has_results_, errc::no_results);
  return *results_;
}

void Quality::network_changed() {
  if (pass_) pass_->quality().network_changed();
}

void Quality::discard_results() {
  has_results_ = false;
  pass_.reset();
  results_.reset();
  output_.reset();
  scratch_.reset();
}

void Quality::require_started() const { require(phase_ >= Phase::started, errc::quality_not_open); }

void Quality::open_results(bool with_quality) {
  File& file = files_->output.empty()
                   ? scratch_.emplace(File::scratch(results_role))
                   : output_.emplace(files_->output, results_role, OutputFile::Access::random).file();
  pass_->add(results_.emplace(file, *network_, files_->input, with_quality));
}

/// Hands the next hydraulic step to the quality simulation, if that has reached it.
void Quality::take_hydraulics() {
  if (time() != hydraulics_->time()) return;
  if (hydraulics_->is_open()) return pass_->begin_step(hydraulics_->snapshot());
  hydraulics_->steps().read(stored_step_);
  stored_step_is_new_ = true;
  pass_->begin_step(stored_step_);
  hydraulics_->set_time(stored_step_.time + stored_step_.duration);
}

void Quality::show_stored_step() {
  if (std::exchange(stored_step_is_new_, false)) stored_step_.restore(*network_, shown_->own());
}

void Quality::finish() {
  if (std::exchange(phase_, Phase::finished) == Phase::finished) return;
  const QualitySimulation& quality = pass_->quality();
  write_findings(*report_, quality.findings());
  if (quality.enabled()) write_mass_balance(*report_, quality.mass_balance());
  if (!results_) return;
  results_->finish(hydraulics_->energy(), quality.reaction_totals(), hydraulics_->last_warning());
  if (output_) output_->commit();
  has_results_ = true;
}

}  // namespace loopflow::toolkit
