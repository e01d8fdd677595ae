#pragma once

// Tanks and reservoirs over time.

#include "engine/simulation/simulation.hpp"

namespace loopflow {

/// Ft3/s. A float valve may let in this much more than its tank has room for.
constexpr double float_valve_play = 1e-7;

/// The nodes that are tanks.
std::vector<Index> tank_nodes(const Network& network);

/// The ft3 that a tank can still take in if `side` is positive, or else give out. It is negative beyond the limit.
double room_in_tank(const Network& network, const HydraulicState& state, Index node, double side);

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

/// The volume that a tank will have after so long at its present inflow.
double volume_after(const Network& network, const HydraulicState& state, Index node, Seconds duration);

/// The head at a volume. It is exactly the tank's limit where the volume is.
double head_at_volume(const Network& network, const Node& tank, double volume);

/// Fills and drains the tanks at their present inflows. With `misses_limits`, a tank stays just inside a limit where
/// EPANET's would; see MissedLimits.
void move_tank_levels(const Network& network, Seconds duration, HydraulicState& state, bool misses_limits = false);

}  // namespace loopflow
