#include "engine/solver/newton/node_system.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/compiler.hpp"
#include "engine/solver/linear/norm.hpp"

namespace loopflow {

SparsePattern adjacency_pattern(const Graph& graph) {
  SparsePattern pattern;
  for (Index vertex = 1; vertex < graph.vertex_count(); ++vertex) {
    for (const Graph::Step& step : graph.steps(vertex)) {
      if (step.target != GroundedGraph::ground && step.target < vertex) pattern.rows.push_back(step.target - 1);
    }
    const auto column = pattern.rows.begin() + pattern.first.back();
    std::sort(column, pattern.rows.end());
    pattern.rows.erase(std::unique(column, pattern.rows.end()), pattern.rows.end());
    pattern.end_column();
  }
  return pattern;
}

NodeSystem::NodeSystem(const Graph& graph, const SolverSettings& settings)
    : kernels_(&best_kernels()),
      team_(settings.helper),
      terms_(2 * padded_branches(graph)),
      across_(padded_branches(graph)) {
  const SparsePattern pattern = adjacency_pattern(graph);
  const Index size = pattern.size();
  matrix_ = std::make_unique<SparseLdl>(pattern, Multipliers{size}, settings.factor);
  figures_ = {.space = Space::nodes,
              .unknowns = size,
              .jacobian_nonzeros = pattern.first.back() + size,
              .factor_nonzeros = matrix_->factor_nonzeros(),
              .cholmod_share = matrix_->cholmod_share()};
  solution_.resize(size);
  levels_.resize(size + 1);
  vertex_at_.resize(size);

  CycleBasis inflows;
  std::vector<Arc> arcs;
  for (Index vertex = 1; vertex <= size; ++vertex) {
    vertex_at_[matrix_->position(vertex - 1)] = vertex;
    arcs.clear();
    for (const Graph::Step& step : graph.steps(vertex)) {
      if (step.target != vertex) arcs.push_back(step.arc.opposite());
    }
    inflows.add(arcs);
  }
  laplacian_ = NormalMatrix(inflows, inflows.transposed(graph.edge_count()), pattern, *matrix_, team_);
  const auto position_of = [&](Index vertex) {
    return vertex == GroundedGraph::ground ? size : matrix_->position(vertex - 1);
  };
  ends_.reserve(graph.edge_count());
  for (Index branch = 0; branch < graph.edge_count(); ++branch) {
    ends_.push_back({position_of(graph.edge(branch).from), position_of(graph.edge(branch).to)});
  }
}

bool NodeSystem::solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) {
  const BranchLaws laws = problem.laws();
  team_.for_ranges(laws.count, [&](Index first, Index end) {
    kernels_->weigh_for_nodes(laws.part(first, end), &across_[first], &terms_[2 * first]);
  });
  assemble(problem);
  if (residuals != nullptr) residuals->residual_norm = largest_magnitude(solution_);
  watch.lap(&PhaseTimes::assembly);
  if (!matrix_->factorize_and_start(solution_) || !matrix_->is_positive_definite()) {
    // Rounding has lost the weak ties of a zone that closed links cut off. A heavier diagonal only damps its
    // correction.
    constexpr double above_rounding = 1 + 1e-13;
    assemble(problem);
    for (Index unknown = 0; unknown < figures_.unknowns; ++unknown) {
      matrix_->values()[matrix_->entry(unknown, unknown)] *= above_rounding;
    }
    if (!matrix_->factorize_and_start(solution_)) return false;
  }
  watch.lap(&PhaseTimes::factor);
  matrix_->finish_solve(solution_);
  if (residuals != nullptr) residuals->step_norm = largest_magnitude(solution_);

  DoublePair* const levels = levels_.data();
  for (std::size_t position = 0; position < solution_.size(); ++position) {
    const double rise = solution_[position];
    const double head = step.head[vertex_at_[position]] = levels[position][0] + rise;
    levels[position] = DoublePair{head, rise};
  }
  team_.for_ranges(ends_.size(), [&](Index first, Index end) {
    const Edge* const ends = ends_.data();
    const BranchTerm* const terms = terms_.data();
    double* const across = across_.data();
    double* const flow = step.flow.data();
    LOOPFLOW_UNROLL(4)
    for (std::ptrdiff_t branch = first; branch < end; ++branch) {
      const DoublePair difference = levels[ends[branch].from] - levels[ends[branch].to];
      flow[branch] = terms[2 * branch].value + terms[2 * branch].weight * difference[1];
      across[branch] = difference[0];
    }
  });
  return true;
}

void NodeSystem::solve_again(const Linearisation& problem, Step& step) {
  // The heads start from zero, and so do their differences.
  std::fill(step.flow.begin(), step.flow.end(), 0.0);
  kernels_->weigh_for_nodes(problem.laws(), step.flow.data(), terms_.data());
  laplacian_.assemble_right_side(terms_.data(), solution_.data());
  subtract_demands(problem);
  matrix_->solve(solution_);
  for (std::size_t position = 0; position < solution_.size(); ++position) {
    step.head[vertex_at_[position]] = levels_[position][1] = solution_[position];
  }
  for (std::size_t branch = 0; branch < ends_.size(); ++branch) {
    const BranchTerm term = terms_[2 * branch];
    step.flow[branch] = term.value + term.weight * (levels_[ends_[branch].from][1] - levels_[ends_[branch].to][1]);
  }
}

void NodeSystem::assemble(const Linearisation& problem) {
  laplacian_.assemble(terms_.data(), matrix_->values(), solution_.data());
  subtract_demands(problem);
}

void NodeSystem::subtract_demands(const Linearisation& problem) {
  for (std::size_t position = 0; position < solution_.size(); ++position)
    solution_[position] -= problem.demand[vertex_at_[position]];
}

}  // namespace loopflow
