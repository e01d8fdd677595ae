#pragma once

// Whether a state is a solution, judged from the state and the laws alone: no loops, no spanning tree and nothing that
// a solver computed on the way. Each check returns the first fault in words, or an empty string.

#include <string>
#include <vector>

#include "engine/laws/link_law.hpp"
#include "engine/laws/outflow.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow::testing {

struct StateTolerances {
  double flow = 1e-3;  ///< ft3/s
  double head = 0.05;  ///< ft
};

class StateCheck {
 public:
  /// The network must outlive the check.
  explicit StateCheck(const Network& network);

  /// By the physics: a closed link passes nothing, and each valve, pump and tank keeps its conditions.
  std::string violation(const HydraulicState& state, StateTolerances tolerances = {}) const;

  /// By EPANET's equations and status rules, trickles included, as closely as the paper's methods promise.
  std::string imbalance(const HydraulicState& state) const;

 private:
  /// What a junction's laws give at one pressure.
  struct Outflows {
    double demand = 0;
    double emitter = 0;
    double leakage = 0;
  };

  Outflows outflows_at(Index junction, const HydraulicState& state, double extra_head = 0) const;
  bool obeys_law(Index link, const HydraulicState& state) const;
  bool draws_its_outflows(Index junction, const HydraulicState& state) const;

  const Network& network_;
  std::vector<LinkLaw> laws_;
  std::vector<Leak> leaks_;
  StatusRules rules_;
};

}  // namespace loopflow::testing
