#pragma once

// How the loop methods converge on one model, side by side.

#include <optional>
#include <vector>

#include "engine/convergence/certificate.hpp"

namespace loopflow {

struct MethodCourse {
  enum class Outcome : std::uint8_t { converges, diverges, unfinished };

  Method method = Method::newton;
  /// With the automatic relaxation, held at the share that it settles at.
  bool is_relaxed = false;
  /// In ft: at the start, and after each trial.
  std::vector<double> residual_norms;
  Outcome outcome = Outcome::unfinished;
  Theorem theorem = Theorem::kantorovich;
  std::optional<int> certified_trial;
};

/// Newton's method and the forms of Hardy Cross on the first steady state, in the basis of the settings. Empty if that
/// state has no solution, no loops, or too many.
std::vector<MethodCourse> follow_methods(const Network& network, const SolverSettings& settings,
                                         std::span<const InitialFlow> initial_flows);

}  // namespace loopflow
