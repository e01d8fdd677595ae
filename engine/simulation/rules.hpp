#pragma once

#include <optional>
#include <vector>

#include "engine/model/units.hpp"
#include "engine/simulation/events.hpp"

namespace loopflow {

/// Evaluates a network's rules during one hydraulic step.
class RuleEvaluator {
 public:
  /// `state` is the step's solution. Its time and tank levels may move on between calls.
  RuleEvaluator(const Network& network, HydraulicState& state);

  /// Acts on the rules at the state's time, `elapsed` after they were last checked. Returns whether a link changed.
  bool check(Seconds elapsed, SimulationObserver& observer);
  /// Whether `check` would change a link.
  bool would_act(Seconds elapsed);

 private:
  struct Proposal {
    Index rule;
    const Action* action;
  };

  bool holds(const Rule& rule);
  bool holds(const Premise& premise);
  bool time_holds(const Premise& premise) const;
  std::optional<double> value_of(const Premise& premise);
  std::optional<double> setting_of(Index link) const;
  void propose(Index rule, const Action& action);
  void gather_proposals(Seconds elapsed);
  bool switches(const Action& action) const;
  bool changes_link(const Action& action) const;
  void carry_out(const Action& action);

  const Network& network_;
  HydraulicState& state_;
  const Units units_;
  const Seconds solved_at_;
  Seconds elapsed_ = 0;
  std::optional<double> system_demand_;
  std::vector<Proposal> proposals_;
};

}  // namespace loopflow
