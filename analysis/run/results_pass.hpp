#pragma once

#include <optional>
#include <vector>

#include "analysis/run/period_builder.hpp"
#include "engine/quality/quality_simulation.hpp"
#include "io/binary/period.hpp"

namespace loopflow {

/// All that follows the hydraulics: it routes quality through each step, and makes a period at each reporting time.
///
///     do pass.begin_step(step); while (pass.advance_to(step.time + step.duration) > 0);
///
/// For finer steps, call `quality().advance` in place of `advance_to`.
class ResultsPass {
 public:
  explicit ResultsPass(const Network& network, bool with_quality = true)
      : network_(&network), quality_(network, with_quality), next_report_(network.times.report_start) {}

  /// The consumer must outlive the pass.
  void add(PeriodConsumer& consumer) { consumers_.push_back(&consumer); }

  /// Takes the hydraulics of the present time, and hands the consumers a period if one is due.
  void begin_step(const HydraulicSnapshot& step);
  /// Routes quality up to the next hydraulic step, unless that lies beyond the duration. Returns the time passed.
  Seconds advance_to(Seconds next_step);

  QualitySimulation& quality() { return quality_; }
  const QualitySimulation& quality() const { return quality_; }
  int period_count() const { return period_count_; }

 private:
  const Network* network_;
  QualitySimulation quality_;
  Seconds next_report_;
  int period_count_ = 0;
  std::vector<PeriodConsumer*> consumers_;
  std::optional<PeriodBuilder> builder_;
};

}  // namespace loopflow
