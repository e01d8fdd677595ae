#pragma once

#include "engine/simulation/events.hpp"

namespace loopflow {

/// Moves time and tank levels through a step, and looks at the rules on the way: at each multiple of the rule step, and
/// at the step's end.
class RuleClock {
 public:
  /// See `move_tank_levels` for `misses_limits`.
  RuleClock(const Network& network, bool misses_limits) : network_(&network), misses_limits_(misses_limits) {}

  /// Moves on by `step`, or only as far as a rule that acts, and returns whether one did. Without `checks_end`, the
  /// step's end is no occasion by itself.
  bool pass(Seconds step, bool checks_end, HydraulicState& state, SimulationObserver& observer);
  /// The state that `pass` would leave.
  HydraulicState foresee(Seconds step, HydraulicState state) const;

  /// Under HydraulicOptions::corrected, steps end as soon as a rule or control would act, and those without a dead band
  /// would act every second. So all rest after an action, the longer the more often there has been one.
  void note_action();
  /// The rest that is left.
  Seconds rest() const { return rest_left_; }

 private:
  void move_on(Seconds duration, HydraulicState& state);

  const Network* network_;
  bool misses_limits_;
  Seconds since_check_ = 0;
  Seconds since_action_ = 0;
  Seconds rest_ = 0;
  Seconds rest_left_ = 0;
};

}  // namespace loopflow
