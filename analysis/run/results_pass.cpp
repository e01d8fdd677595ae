#include "analysis/run/results_pass.hpp"

namespace loopflow {

void ResultsPass::begin_step(const HydraulicSnapshot& step) {
  // The last hydraulic step may overshoot the duration. Its solution is logged, but is no part of the results.
  if (step.time > network_->times.duration) return;
  if (step.time >= next_report_) {
    if (!consumers_.empty()) {
      if (!builder_) builder_.emplace(*network_, quality_);
      const Period& period = builder_->build(step, next_report_);
      for (PeriodConsumer* consumer : consumers_) consumer->on_period(period);
    }
    next_report_ += network_->times.report_step;
    ++period_count_;
  }
  if (step.time < network_->times.duration) quality_.set_hydraulics(step);
}

Seconds ResultsPass::advance_to(Seconds next_step) {
  if (next_step > network_->times.duration || next_step <= quality_.time()) return 0;
  const Seconds duration = next_step - quality_.time();
  quality_.advance(duration);
  return duration;
}

}  // namespace loopflow
