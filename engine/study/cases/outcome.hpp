#pragma once

#include <cstdint>

#include "engine/solver/interface/solver.hpp"

namespace loopflow {

/// How a case ended, from best to worst. The values are those of LF_Outcome.
enum class Outcome : std::uint8_t {
  solved,
  /// Solved, where EPANET's procedure alone would not have reached a valid state.
  rescued,
  /// No valid state exists: water is forced through a closed link or past a valve's limit.
  forced,
  /// The flows or the statuses did not settle.
  unbalanced,
  /// There are no results.
  failed,
};

constexpr bool is_reliable(Outcome outcome) { return outcome <= Outcome::rescued; }

/// The best that a case can be, if it is measured against a base case with this outcome.
constexpr Outcome best_after(Outcome base) { return is_reliable(base) ? Outcome::solved : base; }

inline Outcome outcome_of(const SolveOutcome& solve) {
  if (solve.undetermined_node != no_index) return Outcome::failed;
  const Remedy remedy = solve.rescue ? solve.rescue->remedy : Remedy::not_wanted;
  if (!solve.balanced || remedy == Remedy::none || remedy == Remedy::controls_frozen) return Outcome::unbalanced;
  if (solve.forced) return Outcome::forced;
  return solve.is_rescued() ? Outcome::rescued : Outcome::solved;
}

}  // namespace loopflow
