#pragma once

// How long the flows of one solve hold.

#include "engine/simulation/simulation.hpp"

namespace loopflow {

/// The time to the next multiple of `interval`.
constexpr Seconds until_multiple(Seconds time, Seconds interval) { return interval - time % interval; }

/// The time until the patterns take their next factors.
Seconds until_pattern_change(const Times& times, Seconds time);

/// The model's hydraulic step, cut short by its pattern and report steps.
Seconds regular_step(const Network& network, Seconds time);

/// The first tank or control to act within `limit`, at the state's flows. See RuleClock for `rest`.
NextEvent first_event_within(const Network& network, const HydraulicState& state, Seconds limit, Seconds rest = 0);

}  // namespace loopflow
