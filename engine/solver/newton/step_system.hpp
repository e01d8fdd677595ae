#pragma once

// The linear problem of one Newton step, on a graph whose edges are called branches.

#include <vector>

#include "engine/solver/interface/solver.hpp"
#include "engine/solver/newton/kernels.hpp"
#include "engine/solver/trials/stopwatch.hpp"

namespace loopflow {

/// The gradient of a branch that is out of the network for now.
constexpr double removed_gradient = 1e30;

/// A kernel may run on to the end of a row that starts at the last branch.
inline std::size_t padded_branches(const Graph& graph) { return graph.edge_count() + slice_width; }

/// Each branch obeys: head at `from` - head at `to` = loss + gradient * (new flow - flow). The ground's head is zero,
/// so `loss` also carries the fixed heads that a branch meets there.
struct Linearisation {
  Linearisation() = default;
  /// Without flows, losses or demands. The branches are padded for the kernels.
  explicit Linearisation(const Graph& graph)
      : flow(padded_branches(graph)), loss(flow.size()), gradient(flow.size(), 1), demand(graph.vertex_count()) {}

  std::vector<double> flow;
  std::vector<double> loss;
  std::vector<double> gradient;
  /// What leaves each vertex other than through branches.
  std::vector<double> demand;
  /// The flows that the last step gave still meet these demands, so they can be the start of the next.
  bool keeps_continuity = false;

  BranchLaws laws() const {
    return {flow.data(), loss.data(), gradient.data(), static_cast<Index>(flow.size()) - slice_width};
  }

  LawOutput output_from(Index branch) { return {flow.data() + branch, loss.data() + branch, gradient.data() + branch}; }

  void set(Index branch, double at_flow, double head_loss, double slope) {
    flow[branch] = at_flow;
    loss[branch] = head_loss;
    gradient[branch] = slope;
  }
};

struct Step {
  Step() = default;
  explicit Step(const Graph& graph) : flow(padded_branches(graph)), head(graph.vertex_count()) {}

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

  /// Returns false if the matrix is singular. `residuals` may be null. `step` must be the same each time. Of its
  /// heads, only those of the watched vertices need be set.
  virtual bool solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) = 0;
  /// Sets the other heads of the last step.
  virtual void complete_heads(Step& /*step*/) {}
  /// The whole step for other losses and demands, at the gradients of the last, whose heads must be complete.
  virtual void solve_again(const Linearisation& problem, Step& step) = 0;
  virtual SolverFigures figures() const = 0;
};

}  // namespace loopflow
