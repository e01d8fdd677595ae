#pragma once

// How a run starts, and what patterns, controls, rules and the toolkit can do to a link.

#include "engine/model/state.hpp"

namespace loopflow {

constexpr double first_emitter_flow = 1;  ///< ft3/s

/// Gives tanks and reservoirs their initial heads, and emitters their first guess of flow.
void initialise_nodes(const Network& network, HydraulicState& state);

/// Gives a link its initial status and setting, and its first guess of flow if `reset_flow` or if it has none.
void initialise_link(const Network& network, Index link, bool reset_flow, HydraulicState& state);

/// A pump then runs at full speed or stops, and a valve ignores its setting.
void open_or_close(const Network& network, Index link, bool open, HydraulicState& state);

/// A pump's speed or a valve's setting, with the status that follows from it.
void change_setting(const Network& network, Index link, double setting, HydraulicState& state);

/// Gives a pump the speed that its pattern has now, if it follows one.
void apply_speed_pattern(const Network& network, Index pump, HydraulicState& state);

/// Sets a status. A constant-power pump that reopens starts from its first guess, since its law has a pole at zero.
void change_status(const Network& network, Index link, LinkStatus status, HydraulicState& state);

/// The status that controls and rules see. A float valve is part of its tank, so a link that it throttles is open.
inline LinkStatus own_status(const HydraulicState& state, Index link) {
  return state.is_throttled(link) && state.status[link] != LinkStatus::closed ? LinkStatus::open : state.status[link];
}

/// Whether the state keeps a setting for links of this type.
constexpr bool has_setting(LinkType type) { return !is_pipe(type) && type != LinkType::gpv; }

}  // namespace loopflow
