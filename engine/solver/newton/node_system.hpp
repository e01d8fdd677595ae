#pragma once

// Newton's step solved for the heads at the vertices, which is cheaper when most junctions have a pressure-dependent
// outflow and so a loop of their own. With B the incidence matrix and q the flows that the last heads would give,
//
//     (B' G^-1 B) dh = the continuity error of q
//
// Solving for a correction keeps continuity exact to rounding, which solving for the heads themselves does not.

#include <memory>

#include "engine/model/compiler.hpp"
#include "engine/solver/linear/normal_matrix.hpp"
#include "engine/solver/newton/step_system.hpp"

namespace loopflow {

/// The upper triangle of B' B, without its diagonal. Unknown i is the head at vertex i + 1.
SparsePattern adjacency_pattern(const Graph& graph);

class NodeSystem final : public StepSystem {
 public:
  /// The graph must be connected.
  NodeSystem(const Graph& graph, const SolverSettings& settings);

  bool solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) override;
  void solve_again(const Linearisation& problem, Step& step) override;
  SolverFigures figures() const override { return figures_; }

 private:
  void assemble(const Linearisation& problem);
  void subtract_demands(const Linearisation& problem);

  const Kernels* kernels_;
  Team team_;
  /// The positions of each branch's ends. The ground's comes after the unknowns.
  std::vector<Edge> ends_;
  std::vector<Index> vertex_at_;
  std::unique_ptr<SparseLdl> matrix_;
  NormalMatrix laplacian_;
  SolverFigures figures_;

  /// For each arc, its conductance and the flow that the last heads give it.
  std::vector<BranchTerm, CacheAlignedAllocator<BranchTerm>> terms_;
  /// The difference of the last heads along each branch.
  std::vector<double> across_;
  /// For each position, the head and its rise in the last step.
  std::vector<DoublePair> levels_;
  std::vector<double> solution_;
};

}  // namespace loopflow
