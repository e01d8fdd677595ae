#pragma once

#include <optional>
#include <vector>

#include "engine/simulation/rule_clock.hpp"
#include "engine/solver/interface/solver.hpp"

namespace loopflow {

struct Swing {
  Index tank = no_index;
  /// It covers much of the tank's range, or its flow rivals the whole network's demand.
  bool grave = false;
};

/// Finds a tank that EPANET's kind of step would carry past the level at which its flow stops. The next step then
/// carries it back, and so on.
///
/// The proof is a solve of the same step with the levels of its end (implicit_steps.hpp), in which that tank's flow
/// collapses. It costs too much for every step, so it is made only when the levels move as they do in a swing.
class SwingDetector {
 public:
  explicit SwingDetector(const Network& network);

  void reset();
  /// A control or rule has acted, which explains any reversal in the next step.
  void excuse_reversals();
  /// For the step that is about to be taken from a solved state. Only the first swing that is not grave is found.
  std::optional<Swing> find(const HydraulicState& state, Seconds step, const RuleClock& clock, SteadySolver& solver);

 private:
  struct Motion {
    Index tank;
    /// In the step that is about to be taken: ft, and as a share of the tank's range.
    double rise = 0;
    double share = 0;
    /// How many steps in a row have each reversed the one before.
    int reversals = 0;
    /// The same two before this step.
    double earlier_rise = 0;
    int earlier_reversals = 0;
  };

  void measure(const HydraulicState& state, Seconds step);
  bool is_grave(const Motion& motion, double overshoot, const HydraulicState& state) const;
  bool is_suspect(const Motion& motion, const HydraulicState& state) const;
  bool passes_another_level(const Motion& motion, const HydraulicState& state) const;
  std::optional<Swing> probe(const HydraulicState& state, SteadySolver& solver);

  const Network* network_;
  std::vector<Motion> motions_;
  Seconds measured_at_ = -1;
  double net_demand_ = 0;
  bool has_found_one_ = false;
  /// Each probe that finds nothing makes the next wait for more suspect steps.
  int wait_ = 0;
  int next_wait_ = 0;
};

}  // namespace loopflow
