#pragma once

// The linear problem of one Newton step, on a graph whose edges are called branches.

#include <vector>

#include "engine/solver/interface/solver.hpp"
#include "engine/solver/trials/stopwatch.hpp"

namespace loopflow {

/// The gradient of a branch that is out of the network for now.
constexpr double removed_gradient = 1e30;

/// Each branch obeys: head at `from` - head at `to` = loss + gradient * (new flow - flow). The ground's head is zero,
/// so `loss` also carries the fixed heads that a branch meets there.
struct Linearisation {
  std::vector<double> flow;
  std::vector<double> loss;
  std::vector<double> gradient;
  /// What leaves each vertex other than through branches.
  std::vector<double> demand;

  void set(Index branch, double at_flow, double head_loss, double slope) {
    flow[branch] = at_flow;
    loss[branch] = head_loss;
    gradient[branch] = slope;
  }
};

struct Step {
  std::vector<double> flow;
  std::vector<double> head;
};

/// How far a linearisation is from balance, in the system's own unknowns.
struct StepResiduals {
  double residual_norm = 0;
  double step_norm = 0;
  Index worst_branch = no_index;
};

class StepSystem {
 public:
  virtual ~StepSystem() = default;

  /// Returns false if the matrix is singular. `residuals` may be null.
  virtual bool solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) = 0;
  virtual SolverFigures figures() const = 0;
};

}  // namespace loopflow
