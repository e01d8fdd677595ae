#include "engine/simulation/step_length.hpp"

#include <algorithm>

#include "engine/simulation/simple_controls.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {

Seconds until_pattern_change(const Times& times, Seconds time) {
  return until_multiple(time + times.pattern_start, times.pattern_step);
}

Seconds regular_step(const Network& network, Seconds time) {
  const Times& times = network.times;
  // EPANET counts the pattern's period from its start offset but the period's end from time 0.
  const Seconds overrun = network.hydraulics.corrected ? 0 : times.pattern_start;
  return std::min(
      {times.hydraulic_step, until_pattern_change(times, time) + overrun, until_multiple(time, times.report_step)});
}

NextEvent first_event_within(const Network& network, const HydraulicState& state, Seconds limit, Seconds rest) {
  NextEvent next{.delay = limit};
  find_tank_event(network, state, next);
  find_control_event(network, state, next, rest);
  return next;
}

}  // namespace loopflow
