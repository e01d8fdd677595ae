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

#include <array>
#include <memory>

#include "engine/solver/linear/normal_matrix.hpp"
#include "engine/solver/newton/step_system.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {

struct LoopPlan {
  SpanningTree tree;
  CycleBasis basis;
  std::vector<bool> may_stiffen;
  /// Those of them that the basis keeps apart from all other branches.
  std::vector<bool> is_apart;
};

class LoopSystem final : public StepSystem {
 public:
  /// The graph must be connected. `watched` marks the vertices whose heads are needed after every step.
  LoopSystem(const Graph& graph, const LoopPlan& plan, std::vector<char> watched, const SolverSettings& settings);

  bool solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) override;
  void complete_heads(Step& step) override;
  void solve_again(const Linearisation& problem, Step& step) override;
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

  void plant_tree(const Graph& graph, const SpanningTree& tree, std::vector<char> watched);
  Multipliers choose_borders(const LoopPlan& plan, const CycleBasis& loops_on);
  void list_sums(const CycleBasis& basis, const CycleBasis& loops_on, const SparsePattern& pattern);
  void balance_flows(const Linearisation& problem, std::vector<double>& flow);
  void weigh(const Linearisation& problem, const std::vector<double>& flow);
  void assemble(const Linearisation& problem);
  void apply_solution(const Linearisation& problem, Step& step);
  void walk_down(std::span<const TreeBranch> branches, std::vector<double>& head) const;
  Index largest_loop_entry() const;

  const Kernels* kernels_;
  Team team_;
  /// Each after its parent, and first those that lead to a watched vertex.
  std::vector<TreeBranch> tree_;
  std::size_t watched_branches_ = 0;
  std::vector<Chord> chords_;
  std::vector<Border> borders_;
  std::vector<ConstantEntry> border_entries_;
  /// For each position in the system, a branch that names its loop; `no_index` for a lambda.
  std::vector<Index> loop_names_;

  std::unique_ptr<SparseLdl> matrix_;
  NormalMatrix jacobian_;
  /// Most branches lie on two loops at most. These are indices into `loop_flow_`.
  std::vector<std::array<Index, 2>> first_loops_;
  RowGroups<1> further_loops_;
  bool has_loops_ = false;
  SolverFigures figures_;

  std::vector<double> excess_;
  /// For each arc, its gradient and the head that it loses at psi.
  std::vector<BranchTerm, CacheAlignedAllocator<BranchTerm>> terms_;
  std::vector<double> solution_;
  /// Each loop's flow and its negative, and then a zero.
  std::vector<double> loop_flow_;
  std::vector<double> correction_;
  bool has_all_heads_ = true;
};

}  // namespace loopflow
