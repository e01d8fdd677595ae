#pragma once

// Steps that cannot swing, and whose error is controlled.
//
// EPANET holds the flows of a step's start throughout the step. Here a step of length h has the flows q of the moment
// w h into it. A tank of area S then has the head H + w h q / S, which is a linear law, so the solver finds q as it
// does any steady state. With w = 1/2 the error is of second order in h; with w = 1 every swing is damped. Either way
// the tanks move by exactly the flows that are published, so water is conserved.
//
// Each such long step follows a glance, a step of one second. That gives reports, controls and rules the flows of the
// instant, q0. The long step is first solved damped, which sees what changes up to its end: (q - q0) h / S measures the
// error, and the step is shortened until that is small.

#include <vector>

#include "engine/simulation/float_valves.hpp"
#include "engine/simulation/trigger_forecast.hpp"

namespace loopflow {

class ImplicitSteps {
 public:
  explicit ImplicitSteps(const Network& network) : network_(&network), forecast_(network) {}

  /// Takes over from now on. The tanks must have float valves.
  void begin(HydraulicState& state);
  /// Solves a glance or a long step. The tanks are left with the heads of the solution; see `restore_levels`.
  /// `rest` is how long rules and controls will wait.
  void solve(RepeatedSolve& solve, FloatValves& valves, HydraulicState& state, Seconds rest);
  void restore_levels(HydraulicState& state) const;

  /// Whether a link has been opened, closed or set since the last solve.
  bool is_disturbed(const HydraulicState& state) const;
  /// The longest step for which the last solve holds.
  Seconds reach() const { return reach_; }
  /// Whether that step is only a glance.
  bool glances() const { return glance_time_ != no_glance; }
  /// The tank whose level the last long step put furthest from where EPANET's kind of step would, if that shows.
  Index corrected_tank() const { return corrected_tank_; }

 private:
  static constexpr Seconds no_glance = -2;

  /// From a damped solve, in shares of a tank's range.
  struct Estimate {
    double error = 0;
    /// The most by which a level differs from where the glance's flows would take it, and in which tank.
    double change = 0;
    Index tank = no_index;
    /// A tank settles in a small part of the step, and would swing if that were not damped.
    bool swings = false;
  };

  void glance(RepeatedSolve& solve, FloatValves& valves, HydraulicState& state, Seconds rest);
  void take_long_step(RepeatedSolve& solve, FloatValves& valves, HydraulicState& state, Seconds rest);
  Seconds first_event(HydraulicState& state, double lead, Seconds rest, Seconds limit);
  void set_laws(HydraulicState& state, double lead) const;
  void propose(Seconds step, double error);
  double share_of_range(const HydraulicState& state, Index tank, double inflow, Seconds step) const;
  Estimate estimate(const HydraulicState& state, Seconds step) const;

  const Network* network_;
  TriggerForecast forecast_;
  std::vector<Index> tanks_;
  /// Those of the last glance, in the order of `tanks_`.
  std::vector<double> first_inflows_;
  /// Those that the last solve left.
  std::vector<LinkStatus> statuses_;
  std::vector<double> settings_;
  Seconds glance_time_ = no_glance;
  bool glance_is_valid_ = false;
  /// How often in a row a glance has been followed by another.
  int repeats_ = 0;
  Seconds reach_ = 1;
  /// The next step that the error allows.
  double proposal_ = 0;
  Index corrected_tank_ = no_index;
};

}  // namespace loopflow
