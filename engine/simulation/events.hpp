#pragma once

// What a simulation tells of its progress. The report, the iteration log and the progress bar all consume these.

#include <span>
#include <vector>

#include "engine/model/findings.hpp"
#include "engine/model/state.hpp"
#include "engine/solver/interface/events.hpp"
#include "engine/solver/steady_solver.hpp"

namespace loopflow {

/// The values are EPANET's warning codes.
enum class WarningKind : std::uint8_t { unbalanced = 1, unstable, disconnected, pump, valve, negative_pressure };

struct Warning {
  WarningKind kind = WarningKind::unbalanced;
  Index link = no_index;                 ///< the pump or valve
  LinkStatus status = LinkStatus::open;  ///< what is wrong with it
};

/// Junctions with demand that no source reaches.
struct Disconnection {
  std::vector<Index> nodes;
  /// The link that EPANET would name as the cause.
  Index blamed_link = no_index;
  /// Every link that stands between the supplied part and those nodes.
  std::vector<Index> blocking_links;
};

/// One solved time step.
struct StepReport {
  SolveOutcome solve;
  /// In the order in which EPANET reports them.
  std::vector<Warning> warnings;
  /// Looked for only when there is a warning or no solution.
  Disconnection disconnection;
  /// The run ends here, because the step is unbalanced and the model says to stop.
  bool halted = false;
  /// Junctions with demand at negative pressure or, if pressure-driven, short of their demand.
  Index deficient_nodes = 0;
  /// The share of those junctions' demand that is not delivered, in percent.
  double demand_reduction = 0;
  /// A tank that chattered, so that the tanks have float valves from this step on.
  Index chattering_tank = no_index;
  /// Those that are new since the last report.
  std::vector<Finding> findings;

  /// EPANET's return code for the step: 0, its last warning, or error 110.
  int code() const {
    constexpr int cannot_solve = 110;
    if (solve.undetermined_node != no_index) return cannot_solve;
    return warnings.empty() ? 0 : static_cast<int>(warnings.back().kind);
  }
};

/// Mean flows over a run, in ft3/s.
struct FlowBalance {
  double inflow = 0;
  double outflow = 0;
  double consumer_demand = 0;
  double demand_deficit = 0;
  double emitter_flow = 0;
  double leakage_flow = 0;
  double storage_flow = 0;  ///< from the tanks' volumes
  double ratio = 0;
  double overflow = 0;  ///< part of `outflow`
};

class SimulationObserver : public SolverObserver {
 public:
  /// Before the first step, with the initial statuses.
  virtual void on_start(const HydraulicState& /*state*/) {}
  virtual void on_control(Seconds /*time*/, Index /*control*/) {}
  virtual void on_rule(Seconds /*time*/, Index /*rule*/, Index /*link*/) {}
  virtual void on_solve_begin(Seconds /*time*/) {}
  /// After each solve, also one that failed.
  virtual void on_step(const HydraulicState& /*state*/, const StepReport& /*report*/) {}
  /// After the last step.
  virtual void on_finish(const FlowBalance& /*balance*/) {}
};

}  // namespace loopflow
