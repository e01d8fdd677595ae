#pragma once

#include <cstdint>

#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// The paper calls these NR-loop, HC-loop (in two forms), NR-flow, NR-node and HC-node.
enum class Method : std::uint8_t {
  newton,
  hardy_cross,
  hardy_cross_sequential,
  newton_flow,
  newton_node,
  hardy_cross_node,
};

constexpr bool is_hardy_cross_loop(Method method) {
  return method == Method::hardy_cross || method == Method::hardy_cross_sequential;
}

/// Whether the unknowns are heads and the equations are continuity.
constexpr bool balances_nodes(Method method) {
  return method == Method::newton_node || method == Method::hardy_cross_node;
}

/// The unknowns in which Newton's step is solved. Both give the same step.
enum class Space : std::uint8_t { automatic, loops, nodes };

/// Who factorises the matrix: CHOLMOD after the thinnest columns have been eliminated, CHOLMOD alone, or loopflow
/// alone.
/// A build without SuiteSparse takes the last for all three.
enum class FactorKind : std::uint8_t { automatic, cholmod, builtin };

/// As a relaxation: the solver chooses the share of each step, and lowers it if the iteration fails.
constexpr double automatic_relaxation = 0;

class Helper;

/// How to solve, as opposed to what: none of this comes from the model.
struct SolverSettings {
  Method method = Method::newton;
  BasisKind basis = BasisKind::automatic;
  Space space = Space::automatic;
  /// Carry on to a valid state where EPANET's procedure gives up or stops at a false one, and keep the tanks' water.
  bool rescue = true;
  /// Rescue also a constant-power pump that EPANET leaves closed behind a closed PRV or PSV.
  bool restart_pumps = false;
  /// The most trials in one solve; 0 for the model's limit with `Method::newton`, and for their own with the others.
  int max_trials = 0;
  /// The share of each step that is taken, for every method but `Method::newton`; or `automatic_relaxation`.
  double relaxation = 1;
  /// Cut a step for a tank that is a split second from its limit, also where its allowance would cover the overdraft.
  bool stops_at_tank_limits = false;
  FactorKind factor = FactorKind::automatic;
  /// For `run_model` to set: its second thread, which takes part in the trials of a very large network.
  Helper* helper = nullptr;

  bool operator==(const SolverSettings&) const = default;
};

}  // namespace loopflow
