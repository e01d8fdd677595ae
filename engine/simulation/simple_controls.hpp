#pragma once

// Controls on time and on tank levels. Those on a junction's pressure act between trials; see StatusRules.

#include "engine/simulation/simulation.hpp"

namespace loopflow {

bool is_timed(const Control& control);
/// For a timed control: 0 if it is due now, and negative if its one time is past.
Seconds time_until(const Network& network, const Control& control, Seconds now);

/// Whether a control on time or on a tank's level holds now.
bool is_due(const Network& network, const Control& control, const HydraulicState& state);

/// Carries out the controls that are due. Returns whether any did more than to open again a link that the flow has
/// closed.
bool apply_controls(const Network& network, HydraulicState& state, SimulationObserver& observer);

/// Brings `next` forward to the moment when a control would change its link. One on a tank's level waits for `rest`.
void find_control_event(const Network& network, const HydraulicState& state, NextEvent& next, Seconds rest);

}  // namespace loopflow
