#include "engine/simulation/rule_clock.hpp"

#include <algorithm>
#include <utility>

#include "engine/simulation/rules.hpp"
#include "engine/simulation/step_length.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {

bool RuleClock::pass(Seconds step, bool checks_end, HydraulicState& state, SimulationObserver& observer) {
  const Seconds end = state.time + step;
  if (network_->rules.empty()) {
    move_on(step, state);
    return false;
  }
  RuleEvaluator rules(*network_, state);
  const Seconds rule_step = std::max<Seconds>(network_->times.rule_step, 1);
  while (state.time < end) {
    move_on(std::min(until_multiple(state.time, rule_step), end - state.time), state);
    const bool is_due = state.time % rule_step == 0 || (checks_end && rest_left_ == 0);
    if (is_due && rules.check(std::exchange(since_check_, 0), observer)) {
      note_action();
      return true;
    }
  }
  return false;
}

void RuleClock::move_on(Seconds duration, HydraulicState& state) {
  move_tank_levels(*network_, duration, state, misses_limits_);
  for (Seconds* clock : {&state.time, &since_action_}) *clock += duration;
  if (!network_->rules.empty()) since_check_ += duration;
  rest_left_ = std::max<Seconds>(rest_left_ - duration, 0);
}

HydraulicState RuleClock::foresee(Seconds step, HydraulicState state) const {
  SimulationObserver nobody;
  RuleClock(*this).pass(step, true, state, nobody);
  return state;
}

void RuleClock::note_action() {
  constexpr Seconds longest_rest = 32;
  constexpr Seconds soon = 4 * longest_rest;
  if (!network_->hydraulics.corrected) return;
  rest_left_ = rest_ = std::exchange(since_action_, 0) < soon ? std::clamp<Seconds>(2 * rest_, 1, longest_rest) : 1;
}

}  // namespace loopflow
