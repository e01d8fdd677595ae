#pragma once

#include <optional>
#include <vector>

#include "engine/solver/interface/flaws.hpp"
#include "engine/solver/newton/newton_solver.hpp"

namespace loopflow {

/// The head loss error, in ft, that a model's own accuracy does not excuse.
double gross_head_error(const HydraulicOptions& options);

/// Looks over what Newton's method left. On a valid state it costs a small part of one trial.
class Audit {
 public:
  explicit Audit(const Network& network) : network_(&network) {}

  /// The gravest fault in the last solve of `solver`.
  std::optional<StateFault> find_fault(NewtonSolver& solver, const SolveOutcome& outcome, const HydraulicState& state,
                                       double head_error_limit);

  /// The link that is most forced to pass flow, if any is.
  std::optional<StateFault> find_forced_link(const std::vector<Index>& devices, const HydraulicState& state) const;

  /// Whether a pump's water has somewhere to go, and to come from, through the links that are open.
  bool delivers(Index pump, const HydraulicState& state) { return can_run(pump, false, state); }

 private:
  struct Search {
    Index start;
    /// Whether it looks for where water can leave the network, or else for where it can enter.
    bool downstream;
    Index avoided_link;
    /// A node that will do as well.
    Index goal = no_index;
    bool opens_valves = true;
  };

  bool can_run(Index pump, bool opens_valves, const HydraulicState& state);
  std::optional<StateFault> examine_power_pump(Index pump, const HydraulicState& state);
  std::optional<StateFault> examine(Index link, const HydraulicState& state);
  bool finds_way(const Search& search, const HydraulicState& state);

  const Network* network_;
  std::optional<Graph> graph_;
  std::vector<char> reached_;
  std::vector<Index> front_;
};

}  // namespace loopflow
