#pragma once

// What a valid state asks of each link besides its head loss law. The status rules approach these conditions by trial
// and error.

#include <limits>

#include "engine/model/state.hpp"

namespace loopflow {

/// Ft. A closed link passes 1e-4 ft3/s under this head, which no real network puts across one.
constexpr double forcing_head = 1e4;

struct Restraint {
  static constexpr double unbounded = std::numeric_limits<double>::infinity();

  double least_flow = -unbounded;
  double most_flow = unbounded;
  /// A PRV keeps its downstream head at or below `held_head`, and a PSV its upstream head at or above it.
  bool holds_head = false;
  double held_head = 0;
  /// A trickle passes the restraint, as it does a closed link, which keeps the heads behind it defined.
  bool leaks = true;

  bool fixes_flow() const { return least_flow >= most_flow; }
};

/// Closed by the model, a control or a rule, as opposed to the flow.
bool is_shut(const Network& network, const HydraulicState& state, Index link);

/// Of the link's status, only whether it `is_shut` matters.
Restraint restraint_of(const Network& network, const HydraulicState& state, Index link);

/// Which of its restraints a link presses against.
enum class Contact : std::uint8_t { none, least_flow, most_flow, held_head };

/// EPANET's name for that contact.
LinkStatus status_at(const Network& network, const HydraulicState& state, Index link, Contact contact);

}  // namespace loopflow
