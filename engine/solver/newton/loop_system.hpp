#pragma once

// Newton's step in loop space. Let psi be flows that satisfy continuity: the chords keep theirs and the spanning tree
// makes up the rest. Every other such flow is psi + A x, and the head losses around each loop sum to zero when
//
//     (A' G A) x = -A' (loss + G (psi - flow))
//
// A closed branch has a gradient of 1e8, which would cancel most digits of the factor if it lay on several loops. There
// it enters A' G A with a gradient g0 of ordinary size, and the rest of its head loss, lambda, is a further unknown:
//
//     [ A' G A   a             ] [ x      ]   [ as above   ]
//     [ a'       -1 / (g - g0) ] [ lambda ] = [ flow - psi ]
//
// Here a is the branch's row of A. While the branch is open, a huge diagonal entry keeps lambda at zero. So the step is
// exact, and the basis and the factor's pattern stay the same whatever opens and closes.

#include <memory>

#include "engine/solver/linear/signed_sums.hpp"
#include "engine/solver/linear/sparse_ldl.hpp"
#include "engine/solver/newton/step_system.hpp"
#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// The upper triangle of A' A, without its diagonal. `loops_on` is the basis transposed.
SparsePattern jacobian_pattern(const CycleBasis& basis, const CycleBasis& loops_on);

class LoopSystem final : public StepSystem {
 public:
  /// The graph must be connected. `hair_thin` marks the branches that may be far stiffer than a closed one.
  LoopSystem(const GroundedGraph& grounded, BasisKind kind, const std::vector<bool>& hair_thin = {});

  bool solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) override;
  SolverFigures figures() const override { return figures_; }

 private:
  struct TreeBranch {
    Index parent;
    Index child;
    Arc arc;  ///< from the parent to the child
  };
  struct Chord {
    Index branch;
    Edge ends;
  };
  /// A switchable branch with its unknown lambda.
  struct Border {
    Index branch;
    Index position = no_index;
    Index diagonal = no_index;
  };
  struct ConstantEntry {
    Index entry;
    double value;
  };

  void plan(const CycleBasis& basis, const CycleBasis& loops_on);
  void balance_flows(const Linearisation& problem, std::vector<double>& flow);
  void assemble(const Linearisation& problem, const std::vector<double>& flow);
  void apply_solution(Step& step);
  Index largest_loop_entry() const;

  std::vector<TreeBranch> tree_;
  std::vector<Chord> chords_;
  std::vector<Border> borders_;
  std::vector<ConstantEntry> border_entries_;
  /// For each position in the system, a branch that names its loop; `no_index` for a lambda.
  std::vector<Index> loop_names_;

  std::unique_ptr<SparseLdl> matrix_;
  SignedSums jacobian_sums_;
  SignedSums loop_sums_;
  SignedSums branch_sums_;
  SolverFigures figures_;

  std::vector<double> excess_;
  SignedVector gradient_;
  /// The head lost along each branch: first at psi, then at the new flow.
  SignedVector drop_;
  std::vector<double> solution_;
  SignedVector loop_flow_;
  std::vector<double> correction_;
};

}  // namespace loopflow
