#pragma once

// Controls on time and on tank levels. Those on a junction's pressure act between trials; see StatusRules.

#include "engine/simulation/simulation.hpp"

namespace loopflow {

/// Carries out the controls that are due.
void apply_controls(const Network& network, HydraulicState& state, SimulationObserver& observer);

/// Brings `next` forward to the moment when a control would change its link.
void find_control_event(const Network& network, const HydraulicState& state, NextEvent& next);

}  // namespace loopflow
