#pragma once

// EPANET shuts the inlets of a full tank until the next step, whatever the tank gives out meanwhile. A float valve
// throttles them to just that, so the tank stays full. An empty tank's outlets are throttled in the same way. The step
// is solved again until all throttles fit.

#include <vector>

#include "engine/simulation/float_valve.hpp"
#include "engine/simulation/repeated_solve.hpp"

namespace loopflow {

class FloatValves {
 public:
  explicit FloatValves(const Network& network) : network_(&network) {}
  FloatValves(const FloatValves&) = delete;
  FloatValves& operator=(const FloatValves&) = delete;

  /// Gives every tank a valve, which takes over from EPANET's rules for a full or empty tank.
  void fit(HydraulicState& state);
  void remove(HydraulicState& state);

  /// Solves the step, as often as it takes to set the valves. Returns false if the state has no solution.
  bool solve(RepeatedSolve& solve, HydraulicState& state);
  /// Whether a valve started to act in the last step, on a tank that still had room.
  bool tops_up(const HydraulicState& state) const;
  /// The tanks that are held at a limit with water passing through, where EPANET would shut links.
  std::vector<Index> throttling_tanks(const HydraulicState& state) const;

 private:
  bool improve(int round, HydraulicState& state);

  const Network* network_;
  std::vector<FloatValve> valves_;
  /// See TankPorts.
  std::vector<Index> holders_;
  Seconds solved_at_ = -1;
  /// No step so far has used up its free rounds. After one has, throttles that fit are not given up for fairer ones.
  bool settles_quickly_ = true;
};

}  // namespace loopflow
