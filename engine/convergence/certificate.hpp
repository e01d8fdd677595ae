#pragma once

#include <optional>
#include <vector>

#include "engine/convergence/examiner.hpp"
#include "engine/solver/interface/settings.hpp"

namespace loopflow {

struct InitialFlow {
  Index link = no_index;
  double flow = 0;  ///< ft3/s
};

struct ExaminedIterate {
  /// The trials taken to reach it.
  int trial = 0;
  double residual_norm = 0;  ///< ft
  /// Why there are no assessments, if there are none.
  std::optional<Obstacle> obstacle;
  std::vector<Assessment> assessments;
};

struct PredictedRate {
  double at_start = 0;
  double at_solution = 0;
  bool estimated = false;

  bool repels() const { return at_solution > 1; }
};

/// The first iterate at which some set of constants satisfies the theorem.
struct Guarantee {
  int trial = 0;
  /// That with the smallest radius, if several do.
  Assessment assessment;
};

/// What the paper's theorems say of a method on a model's first steady state.
struct Certificate {
  Method method = Method::newton;
  Theorem theorem = Theorem::kantorovich;
  BasisKind basis = BasisKind::automatic;
  /// In place of an automatic one, the share that it settles at: the theorem is about one fixed iteration.
  double relaxation = 1;
  BasisShape shape;
  /// The statuses are held at the solution's. So many links have another one at the start, or on the way.
  Index switched_links = 0;
  /// Why the theorem applies at no iterate, whatever the flows.
  std::optional<Obstacle> obstacle;
  std::vector<ExaminedIterate> iterates;
  /// The iteration was cut off by the trial limit.
  bool out_of_trials = false;
  std::optional<PredictedRate> rate;
  std::optional<Guarantee> guarantee;
  /// The network's. Those of `shape` include one for each outflow that depends on pressure.
  Index loops = 0;
};

/// Links without an initial flow start as in a run. Throws error 110 if the model has no balanced state at time 0.
Certificate certify(const Network& network, const SolverSettings& settings, std::span<const InitialFlow> initial_flows);

}  // namespace loopflow
