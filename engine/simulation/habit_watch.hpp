#pragma once

#include <optional>
#include <vector>

#include "engine/simulation/supply_tracer.hpp"

namespace loopflow {

/// Notices where one of EPANET's habits moves the hydraulics, or would if it were not corrected.
class HabitWatch {
 public:
  /// The findings must outlive it.
  HabitWatch(const Network& network, FindingLog& findings);

  void reset();
  void network_changed();
  void emitter_resized(Index junction);

  /// Before the patterns and controls of a step are applied.
  void before_step(const HydraulicState& state);
  /// After they are, before the solve.
  void before_solve(const HydraulicState& state);
  void after_solve(const HydraulicState& state, const StepReport& report);
  /// After a step from `start` to `end`.
  void after_step(Seconds start, Seconds end);

 private:
  /// One that controls or rules act on.
  struct Operated {
    Index link;
    /// What a pump's pattern last gave it, if anything.
    double patterned = no_setting;
    /// What a control or rule has given the pump since, if anything; a PCV's setting before the solve.
    double commanded = no_setting;
  };

  void check_volume_curves();
  void check_emitters(const HydraulicState& state);
  void check_supply(const HydraulicState& state);
  void check_pumps(const HydraulicState& state);

  const Network* network_;
  FindingLog* findings_;
  SupplyTracer tracer_;
  std::vector<Index> emitters_;
  std::vector<Index> breakers_;
  std::vector<Operated> pumps_;
  std::vector<Operated> positional_valves_;
  std::vector<bool> unsupplied_;
  std::optional<std::vector<Index>> used_patterns_;
};

}  // namespace loopflow
