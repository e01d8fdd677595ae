#pragma once

#include <memory>

#include "engine/simulation/energy.hpp"
#include "engine/simulation/events.hpp"

namespace loopflow {

/// The values are EPANET's time-step events.
enum class StepCause : std::uint8_t { report, hydraulic_step, quality_step, tank, control };

struct NextEvent {
  StepCause cause = StepCause::hydraulic_step;
  Seconds delay = 0;
  Index element = no_index;  ///< the tank's node, or the control
};

/// An extended-period hydraulic simulation, stepped by its caller:
///
///     do simulation.solve(); while (simulation.advance() > 0);
///
/// The network must have passed `validate`. It and the observer must outlive the simulation. Between calls the network
/// may change, if the simulation is told through the `..._changed` functions. These are read afresh at each step
/// and need no notice: times, patterns and which of them a reservoir or pump follows, the demand multiplier, energy
/// data, tank dimensions, the limits on trials, and all of a control or rule but which links and nodes it names.
class Simulation {
 public:
  Simulation(const Network& network, const SolverSettings& settings, SimulationObserver& observer);
  ~Simulation();
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  /// Goes back to time 0, as a new simulation is. Without `reset_flows`, the last flows are the first guess.
  void restart(bool reset_flows);
  /// Applies the demands and controls of the current time, and solves.
  const StepReport& solve();
  /// Moves on to the next time at which something changes. Returns the step's length, or 0 at the end.
  Seconds advance();

  const HydraulicState& state() const;
  const StepReport& last_step() const;
  Imbalance imbalance();
  /// The first tank or control to cut the hydraulic step short, if any does.
  NextEvent next_event() const;
  /// The same for tanks alone.
  NextEvent next_tank_event() const;
  EnergyUse energy() const;
  /// The share of the inflow that leaked in the last step advanced over, in percent.
  double leakage_loss() const;
  SolverFigures figures() const;
  /// Adds the solver's time to `times` from now on.
  void start_timing(PhaseTimes& times);

  /// Opens or closes a link as a rule would: a valve then ignores its setting.
  void set_link_open(Index link, bool open);
  /// Gives a pump a speed or a valve a setting, as a rule would.
  void set_link_setting(Index link, double setting);
  /// Sets a tank's head, and with it its volume, or a reservoir's head.
  void set_fixed_head(Index node, double head);
  /// Sets the clock, and nothing else.
  void set_time(Seconds time);
  /// Replaces the first guess of the next solve.
  void set_flow(Index link, double flow);

  /// A link's length, diameter, roughness, minor loss, power, curve, initial status or initial setting. A
  /// pipe's leaks depend on its length, and a change in them needs `network_changed`.
  void link_changed(Index link);
  /// A junction's demands.
  void demand_changed(Index junction);
  /// An emitter's coefficient, also from zero or to it.
  void emitter_resized(Index junction);
  /// Anything else, short of which nodes and links there are and how they connect: that needs a new simulation.
  void network_changed();

 private:
  class Run;
  std::unique_ptr<Run> run_;
};

}  // namespace loopflow
