// The equations are continuity at each junction and energy around each loop. With D the incidence matrix,
//
//     [ D'   ]          [ continuity errors ]
//     [ A' G ] dq  =  - [ A' loss           ]
//
// The matrix is square but not symmetric, so it takes an LU factorisation.

#include "engine/solver/methods/newton_flow.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/solver/linear/sparse_lu.hpp"
#include "engine/solver/methods/balance.hpp"

namespace loopflow {
namespace {

class NewtonFlow final : public Corrector {
 public:
  NewtonFlow(const FlowGraph& graph, CycleBasis basis, double relaxation)
      : Corrector(relaxation),
        graph_(graph),
        basis_(std::move(basis)),
        loops_on_(basis_.transposed(graph.branch_count())) {}

  void start(std::vector<double>& /*flow*/) override {}

  Correction correct(std::vector<double>& flow) override {
    const Linearisation problem = linearise(graph_, flow);
    std::vector<double> step = graph_.continuity_errors(flow);
    step.erase(step.begin());
    Correction correction;
    // Each loop's row is divided by its largest gradient, so that pivoting compares like with like.
    std::vector<double> scale(basis_.size());
    for (Index loop = 0; loop < basis_.size(); ++loop) {
      double residual = 0;
      for (const Arc arc : basis_.loop(loop)) {
        residual += arc.sign() * problem.loss[arc.edge()];
        scale[loop] = std::max(scale[loop], problem.gradient[arc.edge()]);
      }
      step.push_back(residual / scale[loop]);
      correction.note_loop(basis_.loop(loop), residual);
    }

    SparseLu matrix(graph_.branch_count(), SparseLu::Shape::general);
    fill_jacobian(matrix, problem.gradient, scale);
    nonzeros_ = matrix.entry_count();
    if (!matrix.factorize()) return {.work = std::numeric_limits<double>::infinity()};
    matrix.solve(step);
    for (Index branch = 0; branch < graph_.branch_count(); ++branch) {
      const double change = -relaxation() * step[branch];
      flow[branch] += change;
      correction.note_step(problem.gradient[branch] * change, change);
    }
    return correction;
  }

  SolverFigures figures() const override { return {.unknowns = graph_.branch_count(), .jacobian_nonzeros = nonzeros_}; }

 private:
  void fill_jacobian(SparseLu& matrix, const std::vector<double>& gradient, const std::vector<double>& scale) const {
    const Index first_loop_row = graph_.network().junction_count;
    for (Index branch = 0; branch < graph_.branch_count(); ++branch) {
      const Edge& ends = graph_.graph().edge(branch);
      if (ends.from != GroundedGraph::ground) matrix.add(FlowGraph::junction_at(ends.from), branch, 1);
      if (ends.to != GroundedGraph::ground) matrix.add(FlowGraph::junction_at(ends.to), branch, -1);
      for (const Arc member : loops_on_.loop(branch)) {
        matrix.add(first_loop_row + member.edge(), branch, member.sign() * gradient[branch] / scale[member.edge()]);
      }
    }
  }

  const FlowGraph& graph_;
  CycleBasis basis_;
  CycleBasis loops_on_;
  std::int64_t nonzeros_ = 0;
};

}  // namespace

std::unique_ptr<Corrector> make_newton_flow(const FlowGraph& graph, CycleBasis basis, double relaxation) {
  return std::make_unique<NewtonFlow>(graph, std::move(basis), relaxation);
}

}  // namespace loopflow
