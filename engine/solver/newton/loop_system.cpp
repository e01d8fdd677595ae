#include "engine/solver/newton/loop_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/laws/loss.hpp"

namespace loopflow {
namespace {

// In ft per ft3/s: above the first a branch counts as stiff, and enters the Jacobian with the second.
constexpr double stiff_gradient = 1e4;
constexpr double stand_in_gradient = 1;

}  // namespace

LoopSystem::LoopSystem(const Graph& graph, const LoopPlan& plan, std::vector<char> watched,
                       const SolverSettings& settings)
    : kernels_(&best_kernels()),
      team_(settings.helper),
      excess_(graph.vertex_count()),
      terms_(2 * padded_branches(graph)),
      correction_(graph.edge_count()) {
  plant_tree(graph, plan.tree, std::move(watched));
  const CycleBasis loops_on = plan.basis.transposed(graph.edge_count());
  const Multipliers multipliers = choose_borders(plan, loops_on);
  SparsePattern pattern = normal_pattern(plan.basis, loops_on);
  has_loops_ = plan.basis.size() > 0;
  figures_.jacobian_nonzeros = pattern.first.back() + plan.basis.size();
  for (const Border& border : borders_) {
    for (const Arc member : loops_on.loop(border.branch)) pattern.rows.push_back(member.edge());
    pattern.end_column();
  }
  matrix_ = std::make_unique<SparseLdl>(pattern, multipliers, settings.factor);
  figures_.unknowns = pattern.size();
  figures_.factor_nonzeros = matrix_->factor_nonzeros();
  figures_.cholmod_share = matrix_->cholmod_share();
  list_sums(plan.basis, loops_on, pattern);
}

void LoopSystem::plant_tree(const Graph& graph, const SpanningTree& tree, std::vector<char> watched) {
  const std::span<const Index> below_root = std::span(tree.order).subspan(1);
  for (auto vertex = below_root.rbegin(); vertex != below_root.rend(); ++vertex) {
    if (watched[*vertex] != 0) watched[graph.source(tree.arc_from_parent[*vertex])] = 1;
  }
  tree_.reserve(below_root.size());
  for (const char is_watched : {1, 0}) {
    watched_branches_ = tree_.size();
    for (const Index vertex : below_root) {
      const Arc arc = tree.arc_from_parent[vertex];
      if (watched[vertex] == is_watched) tree_.push_back({graph.source(arc), vertex, arc});
    }
  }
  chords_.reserve(tree.chords.size());
  for (const Index chord : tree.chords) chords_.push_back({chord, graph.edge(chord)});
}

// A stiff chord on a single loop touches one diagonal entry and no head, so it needs no lambda.
Multipliers LoopSystem::choose_borders(const LoopPlan& plan, const CycleBasis& loops_on) {
  Multipliers multipliers{plan.basis.size(), std::vector<char>(plan.basis.size())};
  std::vector<char> is_chord(loops_on.size());
  for (const Index chord : plan.tree.chords) is_chord[chord] = 1;
  for (Index branch = 0; branch < loops_on.size(); ++branch) {
    const std::span<const Arc> loops = loops_on.loop(branch);
    if (!plan.may_stiffen[branch] || loops.empty()) continue;
    if (plan.is_apart[branch] || (is_chord[branch] != 0 && loops.size() == 1)) {
      for (const Arc member : loops) multipliers.stiff[member.edge()] = 1;
    } else {
      borders_.push_back({branch});
    }
  }
  return multipliers;
}

void LoopSystem::list_sums(const CycleBasis& basis, const CycleBasis& loops_on, const SparsePattern& pattern) {
  jacobian_ = NormalMatrix(basis, loops_on, pattern, *matrix_, team_);
  solution_.resize(pattern.size());
  loop_flow_.resize(2 * pattern.size() + 1);
  loop_names_.assign(pattern.size(), no_index);
  for (Index loop = 0; loop < basis.size(); ++loop)
    loop_names_[matrix_->position(loop)] = basis.loop(loop).front().edge();

  first_loops_.reserve(loops_on.size());
  std::vector<Index> codes;
  for (Index branch = 0; branch < loops_on.size(); ++branch) {
    codes.clear();
    for (const Arc member : loops_on.loop(branch))
      codes.push_back(Arc(matrix_->position(member.edge()), member.reversed()).code());
    while (codes.size() < 2) codes.push_back(2 * pattern.size());
    first_loops_.push_back({codes[0], codes[1]});
    further_loops_.add({branch}, std::span(codes).subspan(2));
  }
  Index unknown = basis.size();
  for (Border& border : borders_) {
    border.position = matrix_->position(unknown);
    border.diagonal = matrix_->entry(unknown, unknown);
    for (const Arc member : loops_on.loop(border.branch)) {
      border_entries_.push_back({matrix_->entry(member.edge(), unknown), static_cast<double>(member.sign())});
    }
    ++unknown;
  }
}

// The right-hand side is assembled with the opposite sign, so the solution holds -x and -lambda.
bool LoopSystem::solve(const Linearisation& problem, Step& step, StepResiduals* residuals, Stopwatch& watch) {
  if (!problem.keeps_continuity || residuals != nullptr) balance_flows(problem, step.flow);
  weigh(problem, step.flow);
  assemble(problem);
  const bool measured = residuals != nullptr && has_loops_;
  if (measured) {
    const Index worst = largest_loop_entry();
    *residuals = {.residual_norm = std::abs(solution_[worst]), .worst_branch = loop_names_[worst]};
  }
  watch.lap(&PhaseTimes::assembly);
  has_all_heads_ = true;
  if (!matrix_->factorize_and_start(solution_)) return false;
  watch.lap(&PhaseTimes::factor);
  matrix_->finish_solve(solution_);
  if (measured) residuals->step_norm = std::abs(solution_[largest_loop_entry()]);
  apply_solution(problem, step);
  return true;
}

void LoopSystem::solve_again(const Linearisation& problem, Step& step) {
  balance_flows(problem, step.flow);
  weigh(problem, step.flow);
  jacobian_.assemble_right_side(terms_.data(), solution_.data());
  matrix_->solve(solution_);
  apply_solution(problem, step);
  complete_heads(step);
}

void LoopSystem::balance_flows(const Linearisation& problem, std::vector<double>& flow) {
  excess_ = problem.demand;
  for (const Chord& chord : chords_) {
    const double kept = flow[chord.branch] = problem.flow[chord.branch];
    excess_[chord.ends.from] += kept;
    excess_[chord.ends.to] -= kept;
  }
  for (auto branch = tree_.rbegin(); branch != tree_.rend(); ++branch) {
    const double needed = excess_[branch->child];
    excess_[branch->parent] += needed;
    flow[branch->arc.edge()] = branch->arc.orient(needed);
  }
}

void LoopSystem::weigh(const Linearisation& problem, const std::vector<double>& flow) {
  const BranchLaws laws = problem.laws();
  team_.for_ranges(laws.count, [&](Index first, Index end) {
    kernels_->weigh_for_loops(laws.part(first, end), &flow[first], &terms_[2 * first]);
  });
  for (const Border& border : borders_) {
    const Index branch = border.branch;
    const bool stiff = problem.gradient[branch] > stiff_gradient;
    const double surplus = flow[branch] - problem.flow[branch];
    solution_[border.position] = stiff ? surplus : 0;
    if (!stiff) continue;
    const double drop = problem.loss[branch] + stand_in_gradient * surplus;
    terms_[2 * branch] = {stand_in_gradient, drop};
    terms_[2 * branch + 1] = {stand_in_gradient, -drop};
  }
}

void LoopSystem::assemble(const Linearisation& problem) {
  std::vector<double>& values = matrix_->values();
  jacobian_.assemble(terms_.data(), values, solution_.data());
  for (const Border& border : borders_) {
    const double gradient = problem.gradient[border.branch];
    values[border.diagonal] = gradient > stiff_gradient ? -1 / (gradient - stand_in_gradient) : -removed_gradient;
  }
  for (const ConstantEntry& constant : border_entries_) values[constant.entry] = constant.value;
}

void LoopSystem::apply_solution(const Linearisation& problem, Step& step) {
  double* const loop_flow = loop_flow_.data();
  double* const correction = correction_.data();
  for (std::size_t position = 0; position < solution_.size(); ++position) {
    loop_flow[2 * position] = -solution_[position];
    loop_flow[2 * position + 1] = solution_[position];
  }
  team_.for_each(first_loops_.size(), [&](Index branch) {
    step.flow[branch] += correction[branch] = loop_flow[first_loops_[branch][0]] + loop_flow[first_loops_[branch][1]];
  });
  further_loops_.for_each([&](const Index* branch, const Index* codes, auto length) {
    const double further = sum_of_terms(codes, length, [=](Index code) { return loop_flow[code]; });
    correction[*branch] += further;
    step.flow[*branch] += further;
  });

  for (const Border& border : borders_) {
    const Index branch = border.branch;
    const double lambda = -solution_[border.position];
    terms_[2 * branch].value += lambda;
    terms_[2 * branch + 1].value -= lambda;
    // A hair-thin pipe's flow is lost in the rounding of the loop flows that pass it, but its lambda holds it in full.
    if (problem.gradient[branch] <= closed_gradient) continue;
    step.flow[branch] = problem.flow[branch] + lambda / (problem.gradient[branch] - stand_in_gradient);
  }
  walk_down(std::span(tree_).first(watched_branches_), step.head);
  has_all_heads_ = false;
}

void LoopSystem::complete_heads(Step& step) {
  if (!std::exchange(has_all_heads_, true)) walk_down(std::span(tree_).subspan(watched_branches_), step.head);
}

void LoopSystem::walk_down(std::span<const TreeBranch> branches, std::vector<double>& head) const {
  for (const TreeBranch& branch : branches) {
    const BranchTerm& term = terms_[2 * branch.arc.edge()];
    head[branch.child] =
        head[branch.parent] - branch.arc.orient(term.value + term.weight * correction_[branch.arc.edge()]);
  }
}

Index LoopSystem::largest_loop_entry() const {
  Index largest = no_index;
  for (Index position = 0; position < figures_.unknowns; ++position) {
    if (loop_names_[position] == no_index) continue;
    if (largest == no_index || std::abs(solution_[position]) > std::abs(solution_[largest])) largest = position;
  }
  return largest;
}

}  // namespace loopflow
