#pragma once

#include <vector>

#include "engine/model/state.hpp"
#include "engine/solver/interface/events.hpp"

namespace loopflow {

/// Whether a node is a tank that is too full for this inflow, or too empty for a negative one.
bool tank_refuses(const Network& network, const HydraulicState& state, Index node, double inflow);

/// Whether either end of a link is a tank.
bool joins_tank(const Network& network, const Link& link);

/// For each link, whether a control or a rule acts on it.
std::vector<bool> operated_links(const Network& network);

/// Whether a control is on a junction's pressure, and so acts between trials.
bool is_pressure_control(const Network& network, const Control& control);

/// Whether such a control would change its link in this state.
bool pressure_control_acts(const Network& network, const Control& control, const HydraulicState& state);

/// EPANET's rules for when links open, close and start to regulate. Each check reads the state's heads and flows,
/// updates its statuses, and returns whether any changed.
class StatusRules {
 public:
  /// A link that the rules look at.
  struct Subject {
    Index link = no_index;
    double open_resistance = 0;  ///< a valve's minor loss, ft per (ft3/s)^2
    double shutoff_head = 0;     ///< a pump's, at full speed
    bool constant_power = false;
  };

  /// What tells a full or empty tank which way a closed link would flow: its trickle, as in EPANET, or the head that
  /// would drive the flow. They differ for a pump or PBV.
  enum class Direction : std::uint8_t { trickle, drive };

  /// Without `mends_trickles`, `misread_link` never finds one.
  explicit StatusRules(const Network& network, bool mends_trickles = false);

  /// Whether the rules can switch this link of their own accord.
  static bool governs(const Network& network, const Link& link);

  /// PRVs and PSVs.
  bool check_pressure_valves(HydraulicState& state, SolverObserver& observer) const;
  /// Check valves, pumps, FCVs, and links at a full or empty tank.
  bool check_links(HydraulicState& state, SolverObserver& observer, Direction direction = Direction::trickle) const;
  /// A link whose next status depends on the Direction, if there is one.
  Index misread_link(const HydraulicState& state) const;
  /// Simple controls on a junction's pressure.
  bool check_pressure_controls(HydraulicState& state, SolverObserver& observer) const;

  /// Reads a link's dimensions and curve again.
  void link_changed(Index link);

  /// In the network's order.
  const std::vector<Subject>& subjects() const { return subjects_; }
  /// The indices of the controls on a junction's pressure.
  const std::vector<Index>& pressure_controls() const { return pressure_controls_; }
  /// The status that a link's rules give it in this state.
  LinkStatus next_status(const Subject& subject, const HydraulicState& state,
                         Direction direction = Direction::trickle) const;

 private:
  Subject describe(Index link) const;
  bool switch_to(LinkStatus status, Index link, HydraulicState& state, SolverObserver& observer) const;

  const Network* network_;
  std::vector<Subject> subjects_;
  /// The positions of the pumps and PBVs at tanks.
  std::vector<std::size_t> drivers_;
  std::vector<Index> pressure_controls_;
  bool has_pressure_valves_ = false;
};

}  // namespace loopflow
