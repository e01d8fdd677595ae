#pragma once

// Takes the tanks through time as EPANET does, until that would create or lose water, or make them chatter or swing.
// It then takes the mildest remedy that serves, and keeps to it for the rest of the run:
//
//   1. a step of one second, for a tank that is a split second from its limit;
//   2. float valves;
//   3. implicit steps, which HydraulicOptions::corrected takes from the start.

#include <vector>

#include "engine/simulation/implicit_steps.hpp"
#include "engine/simulation/swing_detector.hpp"
#include "engine/simulation/tank_ledger.hpp"

namespace loopflow {

class TankKeeper {
 public:
  /// The findings must outlive it.
  TankKeeper(const Network& network, const SolverSettings& settings, FindingLog& findings);

  void reset(HydraulicState& state);
  /// Solves the present step. `controlled` tells that a control has just acted.
  SolveOutcome solve(SteadySolver& solver, SolverObserver& observer, bool controlled, HydraulicState& state);
  /// Moves time and levels on to the next step.
  StorageChange advance(HydraulicState& state, SimulationObserver& observer);

  /// The heads that the last solve gave the tanks and reservoirs.
  std::vector<double>& solved_heads() { return solved_heads_; }

 private:
  /// Of a tank at a limit.
  struct Arrivals {
    Seconds since = 0;
    int count = 0;
  };

  Seconds longest_step(const HydraulicState& state) const;
  void solve_as_chosen(RepeatedSolve& solve, HydraulicState& state);
  bool choose_remedy(RepeatedSolve& solve, HydraulicState& state);
  Index link_against_tank(const SolveOutcome& outcome, const HydraulicState& state) const;
  bool overdraws(const HydraulicState& state, Index tank, Seconds step) const;
  Index overdrawing_tank(const HydraulicState& state, Seconds step) const;
  bool is_split_second_from_limit(const HydraulicState& state, Index tank) const;
  Index tank_to_cut_for(const HydraulicState& state, Seconds step) const;
  void fit_valves(HydraulicState& state);
  void note_finer_steps(const HydraulicState& state);
  void note_missed_limits(const HydraulicState& state);
  void watch_for_chatter(HydraulicState& state);

  const Network* network_;
  FindingLog* findings_;
  bool rescues_;
  bool always_cuts_steps_;
  /// Only Newton's method knows throttles and storage laws.
  bool has_all_remedies_;
  std::vector<Index> tanks_;
  std::vector<Index> tank_pumps_;
  TankLedger ledger_;
  RuleClock clock_;
  SwingDetector swings_;
  FloatValves valves_;
  ImplicitSteps implicit_;

  bool cuts_steps_ = false;
  bool rule_acted_ = false;
  std::vector<Arrivals> arrivals_;
  std::vector<double> solved_heads_;
};

}  // namespace loopflow
