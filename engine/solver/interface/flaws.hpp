#pragma once

#include <cstdint>

#include "engine/model/types.hpp"

namespace loopflow {

/// How EPANET's procedure fell short of a valid state.
enum class Flaw : std::uint8_t {
  /// The trials ran out before the flows settled.
  unsettled,
  /// The trials ran out while `link` was still switching.
  cycling_status,
  singular_step,
  /// The flows meet the accuracy, yet the heads across `link` are off its law by `size` ft.
  head_error,
  /// A constant-power pump is stuck near zero flow, though it has somewhere to deliver.
  idle_pump,
  /// The same, but it and a PRV or PSV keep each other closed. Every open link obeys its law, so this is a valid state
  /// by EPANET's rules, though not the one that the real network would take.
  sealed_pump,
  /// A pump with a flat curve runs backwards, within the tolerance on its shutoff head.
  backflow,
  /// A PRV or PSV throttles flow that has no other way, which breaks continuity.
  blocking_valve,
  /// A PRV or PSV is held open against its setting, though the flow may have another way.
  overridden_valve,
  /// A closed or throttled link or an FCV is made to pass `size` ft3/s beyond its limit. No valid state exists.
  forced_link,
  /// No link joins `node` to a tank or reservoir, so nothing fixes its head.
  island,
  /// A constant-power pump passes so little that EPANET's bound on its gradient turns its lift into a loss.
  negative_lift,
  /// A pump or PBV at a full or empty tank is judged by the trickle that it passes while closed, which runs against the
  /// flow that it would drive. It then switches for ever, or never reopens.
  misread_trickle,
};

struct StateFault {
  Flaw kind = Flaw::unsettled;
  Index link = no_index;
  Index node = no_index;
  double size = 0;
};

enum class Remedy : std::uint8_t {
  /// The state is the one that EPANET's procedure left.
  none,
  /// So too, because it is valid by EPANET's rules.
  not_wanted,
  further_trials,
  damped_trials,
  /// All flows and statuses were found together, by the interior-point method.
  statuses_resolved,
  /// So too, after opening a valve that cannot hold its setting.
  valve_opened,
  /// So too, but pressure controls keep undoing each other and were left as they stood.
  controls_frozen,
  /// The island was given the head of its first junction's elevation.
  anchored,
};

struct Rescue {
  StateFault fault;
  Remedy remedy = Remedy::none;
};

}  // namespace loopflow
