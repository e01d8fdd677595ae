#pragma once

#include <vector>

#include "engine/study/lanes/fire_search.hpp"
#include "engine/study/lanes/lane_loader.hpp"

namespace loopflow {

/// The case that one lane is working on: what it is, how far it has come, and in the end its results.
class LaneCase {
 public:
  enum class Progress : std::uint8_t { going, solved, failed };

  LaneCase(const LanePlan& plan, LaneArrays& arrays, int index, LaneDevices::Scratch& scratch)
      : lane(plan, arrays, index), devices(lane, scratch), fire(lane) {}
  LaneCase(const LaneCase&) = delete;
  LaneCase& operator=(const LaneCase&) = delete;

  /// Takes up `variation` in a lane that has been restarted. Returns false if it does not fit the plan.
  bool begin(LaneLoader& loader);
  /// After the chains have been evaluated: gives the junctions beyond a shut pipe their heads from the chain's far end.
  void bridge_gaps();
  void linearise_machines() { kept_flows_ = devices.linearise(); }
  /// Judges the iterate, and lets the statuses follow it.
  Progress review(const Survey& survey);

  bool seeks_fire_flow() const { return variation.fire.node != no_index; }
  /// Among the consumers without outlets.
  const LowestPressure& lowest_pressure() const { return lowest_; }

  /// Its place in the study, while the lane has a case.
  std::optional<std::size_t> number;
  Variation variation;
  Lane lane;
  LaneDevices devices;
  FireSearch fire;

 private:
  bool has_stalled(const Survey& survey);
  bool is_roughly_balanced(const Survey& survey) const;
  bool is_balanced(const Survey& survey) const;
  bool have_flows_settled();
  Progress conclude(const Survey& survey);

  std::vector<Index> gaps_;
  std::vector<double> precise_flows_;
  int trials_ = 0;
  /// In a row that have hardly changed the largest error.
  int idle_trials_ = 0;
  double last_error_ = 0;
  bool kept_flows_ = true;
  /// The largest fire flow at which a control on a pressure has acted.
  double controlled_flow_ = 0;
  LowestPressure lowest_;
};

}  // namespace loopflow
