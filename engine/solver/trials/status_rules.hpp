#pragma once

#include <vector>

#include "engine/model/state.hpp"
#include "engine/solver/interface/events.hpp"

namespace loopflow {

/// Whether a node is a tank that is too full for this inflow, or too empty for a negative one.
bool tank_refuses(const Network& network, const HydraulicState& state, Index node, double inflow);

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

  explicit StatusRules(const Network& network);

  /// Whether the rules can switch this link of their own accord.
  static bool governs(const Network& network, const Link& link);

  /// PRVs and PSVs.
  bool check_pressure_valves(HydraulicState& state, SolverObserver& observer) const;
  /// Check valves, pumps, FCVs, and links at a full or empty tank.
  bool check_links(HydraulicState& state, SolverObserver& observer) const;
  /// Simple controls on a junction's pressure.
  bool check_pressure_controls(HydraulicState& state, SolverObserver& observer) const;

  /// Reads a link's dimensions and curve again.
  void link_changed(Index link);

  /// In the network's order.
  const std::vector<Subject>& subjects() const { return subjects_; }
  /// The status that a link's rules give it in this state.
  LinkStatus next_status(const Subject& subject, const HydraulicState& state) const;

 private:
  Subject describe(Index link) const;
  bool switch_to(LinkStatus status, Index link, HydraulicState& state, SolverObserver& observer) const;

  const Network* network_;
  std::vector<Subject> subjects_;
  std::vector<Index> pressure_controls_;
  bool has_pressure_valves_ = false;
};

}  // namespace loopflow
