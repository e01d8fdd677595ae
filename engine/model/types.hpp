#pragma once

// The model's vocabulary. Enumerators have the values that EPANET's files and toolkit give them.

#include <cstdint>

namespace loopflow {

/// A position, from 0, in one of the network's lists.
using Index = std::int32_t;
constexpr Index no_index = -1;

using Seconds = std::int64_t;
constexpr Seconds seconds_per_hour = 3600;
constexpr Seconds seconds_per_day = 86400;

enum class NodeType : std::uint8_t { junction, reservoir, tank };

enum class LinkType : std::uint8_t { check_valve_pipe, pipe, pump, prv, psv, pbv, fcv, tcv, gpv, pcv };

constexpr bool is_pipe(LinkType type) { return type <= LinkType::pipe; }
constexpr bool is_valve(LinkType type) { return type >= LinkType::prv; }

enum class LinkStatus : std::uint8_t {
  cannot_deliver_head,  ///< a pump, closed because the lift exceeds its shutoff head
  temporarily_closed,   ///< closed because its tank is full or empty
  closed,
  open,
  active,                   ///< a valve that works to its setting
  exceeds_maximum_flow,     ///< a pump, open beyond the end of its curve (in warnings only)
  cannot_deliver_flow,      ///< an FCV, open
  cannot_deliver_pressure,  ///< a PRV or PSV, open
};

constexpr bool is_closed(LinkStatus status) { return status <= LinkStatus::closed; }

/// The setting of a valve that is held open or closed. The value is part of the hydraulics file's format.
constexpr double no_setting = -1e10;

enum class HeadLossFormula : std::uint8_t { hazen_williams, darcy_weisbach, chezy_manning };
enum class DemandModel : std::uint8_t { demand_driven, pressure_driven };
enum class FlowUnit : std::uint8_t { cfs, gpm, mgd, imgd, afd, lps, lpm, mld, cmh, cmd, cms };
enum class PressureUnit : std::uint8_t { psi, kpa, meters, bar, feet };
enum class QualityKind : std::uint8_t { none, chemical, age, trace };
enum class SourceType : std::uint8_t { concentration, mass, setpoint, flow_paced };
enum class MixingModel : std::uint8_t { complete, two_compartment, first_in_first_out, last_in_first_out };
enum class CurveType : std::uint8_t { volume, pump, efficiency, head_loss, generic, valve };

}  // namespace loopflow
