#include "engine/solver/newton/node_system.hpp"

#include <algorithm>
#include <cmath>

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

NodeSystem::NodeSystem(const Graph& graph) : conductance_(graph.edge_count()) {
  const SparsePattern pattern = adjacency_pattern(graph);
  const Index size = pattern.size();
  matrix_ = std::make_unique<SparseLdl>(pattern, size);
  figures_ = {.space = Space::nodes,
              .loops = graph.edge_count() - size,
              .unknowns = size,
              .jacobian_nonzeros = pattern.first.back() + size,
              .factor_nonzeros = matrix_->factor_nonzeros()};
  for (std::vector<double>* values : {&diagonal_, &head_, &solution_}) values->resize(size);
  vertex_at_.resize(size);
  diagonal_entry_.resize(size);
  for (Index unknown = 0; unknown < size; ++unknown) {
    vertex_at_[matrix_->position(unknown)] = unknown + 1;
    diagonal_entry_[matrix_->position(unknown)] = matrix_->entry(unknown, unknown);
  }
  for (Index branch = 0; branch < graph.edge_count(); ++branch) {
    const Index from = graph.edge(branch).from - 1;
    const Index to = graph.edge(branch).to - 1;
    if (from == to) {
      self_loops_.push_back(branch);
    } else if (from < 0 || to < 0) {
      earthings_.push_back({branch, matrix_->position(std::max(from, to)), to < 0 ? 1.0 : -1.0});
    } else {
      couplings_.push_back({branch, matrix_->position(from), matrix_->position(to), matrix_->entry(from, to)});
    }
  }
}

bool NodeSystem::solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) {
  assemble(problem, step.flow, 1);
  watch.lap(&PhaseTimes::assembly);
  if (!matrix_->factorize() || !matrix_->is_positive_definite()) {
    // Rounding has lost the weak ties of a zone that closed links cut off. A heavier diagonal only damps its
    // correction.
    constexpr double above_rounding = 1 + 1e-13;
    assemble(problem, step.flow, above_rounding);
    if (!matrix_->factorize()) return false;
  }
  watch.lap(&PhaseTimes::factor);
  if (residuals != nullptr) residuals->residual_norm = largest_magnitude(solution_);
  matrix_->solve(solution_);
  if (residuals != nullptr) residuals->step_norm = largest_magnitude(solution_);

  for (const Coupling& link : couplings_) {
    step.flow[link.branch] += conductance_[link.branch] * (solution_[link.from] - solution_[link.to]);
  }
  for (const Earthing& link : earthings_) {
    step.flow[link.branch] += conductance_[link.branch] * link.sign * solution_[link.position];
  }
  for (std::size_t position = 0; position < head_.size(); ++position) {
    step.head[vertex_at_[position]] = head_[position] += solution_[position];
  }
  return true;
}

void NodeSystem::assemble(const Linearisation& problem, std::vector<double>& flow, double diagonal_scale) {
  std::vector<double>& values = matrix_->values();
  std::fill(values.begin(), values.end(), 0.0);
  for (std::size_t position = 0; position < head_.size(); ++position) {
    solution_[position] = -problem.demand[vertex_at_[position]];
    diagonal_[position] = 0;
  }
  const auto flow_at = [&](Index branch, double head_difference) {
    const double conductance = conductance_[branch] = 1 / problem.gradient[branch];
    return flow[branch] = problem.flow[branch] + conductance * (head_difference - problem.loss[branch]);
  };
  for (const Coupling& link : couplings_) {
    const double passing = flow_at(link.branch, head_[link.from] - head_[link.to]);
    const double conductance = conductance_[link.branch];
    solution_[link.from] -= passing;
    solution_[link.to] += passing;
    diagonal_[link.from] += conductance;
    diagonal_[link.to] += conductance;
    values[link.entry] -= conductance;
  }
  for (const Earthing& link : earthings_) {
    solution_[link.position] -= link.sign * flow_at(link.branch, link.sign * head_[link.position]);
    diagonal_[link.position] += conductance_[link.branch];
  }
  for (const Index branch : self_loops_) flow_at(branch, 0);
  for (std::size_t position = 0; position < head_.size(); ++position) {
    values[diagonal_entry_[position]] = diagonal_scale * diagonal_[position];
  }
}

}  // namespace loopflow
