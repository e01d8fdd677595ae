#pragma once

// EPANET shuts the inlets of a full tank until the next step. Two tanks that stand full then take turns: each drains
// while the other tops up, and the step falls to a second. Once a tank is seen to do so, every tank gets a float valve,
// which throttles its inlets to what it gives out. An empty tank's outlets are throttled in the same way.

#include <vector>

#include "engine/simulation/events.hpp"

namespace loopflow {

/// A tank with a float valve never cuts a step shorter than this.
constexpr Seconds float_valve_travel = 60;

class FloatValves {
 public:
  explicit FloatValves(const Network& network) : network_(&network) {}

  /// Removes all float valves.
  void reset(HydraulicState& state);
  /// EPANET overlooks a tank that is under half a second from full, and goes on filling it for the whole step. If that
  /// would lose much water, this fits the valves and returns one second instead of `step`.
  Seconds limit_step(HydraulicState& state, Seconds step);
  /// After the tanks' levels have moved, while the state still has the flows that moved them.
  void watch(HydraulicState& state);
  /// Solves one step, as often as it takes to set the valves.
  void solve(SteadySolver& solver, HydraulicState& state, SolverObserver& observer, StepReport& report);

 private:
  /// Of a tank at a limit.
  struct Arrivals {
    Seconds since = 0;
    int count = 0;
  };
  struct Port {
    Index link;
    /// 1 if a positive flow enters the tank, else -1.
    double inward;
    bool throttled = false;
    /// What lies beyond has no other way, so throttling cannot work. The link is closed instead, for this step.
    bool shut = false;
  };
  struct Valve {
    Index tank;
    std::vector<Port> ports;
    /// While it throttles, 1 at the top of the tank and -1 at the bottom.
    double side = 0;
  };

  void fit(Index chattering_tank, HydraulicState& state);
  // These return whether they changed anything.
  bool check_throttles(Valve& valve, HydraulicState& state) const;
  bool adjust(Valve& valve, bool may_open, HydraulicState& state) const;
  void throttle(Port& port, double flow, HydraulicState& state) const;
  void release(Port& port, HydraulicState& state) const;

  const Network* network_;
  std::vector<Arrivals> arrivals_;
  std::vector<Valve> valves_;
  /// Until a report has told of it.
  Index chattering_tank_ = no_index;
};

}  // namespace loopflow
