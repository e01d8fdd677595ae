#pragma once

#include <cstdint>
#include <vector>

#include "engine/solver/interface/settings.hpp"

namespace loopflow {

enum class FailureKind : std::uint8_t {
  diverges,
  /// The steps keep reversing and do not shrink.
  oscillates,
  /// Each step undoes the one before.
  alternates,
  out_of_trials,
  statuses_cycle,
};

/// Why one of the paper's iterations did not balance the network.
struct IterationFailure {
  FailureKind kind = FailureKind::out_of_trials;
  /// Those that failed, so that others can be suggested.
  SolverSettings settings;
  /// One that is likely to cure a divergence or an oscillation.
  double advised_relaxation = 0;
  int trial = 0;
  /// The links of the loop with the largest imbalance in the last trial.
  std::vector<Index> worst_loop;
  /// For a node method the junction with the largest imbalance; otherwise the one whose outflow closes the worst loop.
  Index worst_node = no_index;
  /// Ft around the loop, or ft3/s at the junction.
  double imbalance = 0;
  /// For a node method, the junction's head before and after the last trial, in ft.
  double head_before = 0;
  double head_after = 0;
};

}  // namespace loopflow
