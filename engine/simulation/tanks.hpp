#pragma once

// Tanks and reservoirs over time.

#include "engine/simulation/simulation.hpp"

namespace loopflow {

/// Sets a reservoir's head, or a tank's head and volume.
void set_storage_head(const Network& network, Index node, double head, HydraulicState& state);

/// Sets the heads of reservoirs that follow a pattern.
void apply_head_patterns(const Network& network, HydraulicState& state);

/// The seconds that a tank needs at its present inflow to reach a head; negative if it is moving away.
double time_to_reach(const Network& network, const HydraulicState& state, Index node, double head);

/// Brings `next` forward to an event so many seconds from now, rounded, unless that is now or no sooner.
void bring_forward(NextEvent& next, StepCause cause, Index element, double seconds);

/// Brings `next` forward to the moment when a tank fills or empties.
void find_tank_event(const Network& network, const HydraulicState& state, NextEvent& next);

/// Fills and drains the tanks at their present inflows.
void move_tank_levels(const Network& network, Seconds duration, HydraulicState& state);

}  // namespace loopflow
