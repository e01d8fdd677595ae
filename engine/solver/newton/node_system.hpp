#pragma once

// Newton's step solved for the heads at the vertices, which is cheaper when most junctions have a pressure-dependent
// outflow and so a loop of their own. With B the incidence matrix and q the flows that the last heads would give,
//
//     (B' G^-1 B) dh = the continuity error of q
//
// Solving for a correction keeps continuity exact to rounding, which solving for the heads themselves does not.

#include <memory>

#include "engine/solver/linear/sparse_ldl.hpp"
#include "engine/solver/newton/step_system.hpp"
#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// The upper triangle of B' B, without its diagonal. Unknown i is the head at vertex i + 1.
SparsePattern adjacency_pattern(const Graph& graph);

class NodeSystem final : public StepSystem {
 public:
  /// The graph must be connected.
  explicit NodeSystem(const Graph& graph);

  bool solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) override;
  SolverFigures figures() const override { return figures_; }

 private:
  /// A branch between two vertices, with their positions in the system and the entry that joins them.
  struct Coupling {
    Index branch;
    Index from;
    Index to;
    Index entry;
  };
  /// A branch between a vertex and the ground; `sign` is 1 if it leaves the vertex.
  struct Earthing {
    Index branch;
    Index position;
    double sign;
  };

  void assemble(const Linearisation& problem, std::vector<double>& flow, double diagonal_scale);

  std::vector<Coupling> couplings_;
  std::vector<Earthing> earthings_;
  std::vector<Index> self_loops_;
  std::vector<Index> vertex_at_;
  std::vector<Index> diagonal_entry_;
  std::unique_ptr<SparseLdl> matrix_;
  SolverFigures figures_;

  std::vector<double> conductance_;
  std::vector<double> diagonal_;
  std::vector<double> head_;
  std::vector<double> solution_;
};

}  // namespace loopflow
