#include "engine/solver/newton/loop_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/laws/loss.hpp"
#include "engine/model/error.hpp"
#include "engine/topology/spanning_tree.hpp"

namespace loopflow {
namespace {

// In ft per ft3/s: above the first a branch counts as stiff, and enters the Jacobian with the second.
constexpr double stiff_gradient = 1e4;
constexpr double stand_in_gradient = 1;

/// Whether some part of the graph hangs on marked edges alone, and on more than one.
bool forms_shared_cut(const Graph& graph, const std::vector<bool>& marked) {
  if (std::find(marked.begin(), marked.end(), true) == marked.end()) return false;
  DisjointSets parts(graph.vertex_count());
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    if (!marked[edge]) parts.join(graph.edge(edge).from, graph.edge(edge).to);
  }
  DisjointSets merged = parts;
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    const Edge& ends = graph.edge(edge);
    if (parts.find(ends.from) != parts.find(ends.to) && !merged.join(ends.from, ends.to)) return true;
  }
  return false;
}

/// Each entry of A' G A is the signed sum of the gradients that two loops share.
SignedSums jacobian_sums(const CycleBasis& basis, const CycleBasis& loops_on, const SparsePattern& pattern,
                         const SparseLdl& matrix) {
  SignedSums sums;
  std::vector<std::size_t> list_of(basis.size());
  std::vector<std::vector<Arc>> lists;
  for (Index loop = 0; loop < basis.size(); ++loop) {
    const std::span<const Index> rows = pattern.column(loop);
    if (lists.size() <= rows.size()) lists.resize(rows.size() + 1);
    for (std::size_t i = 0; i <= rows.size(); ++i) {
      list_of[i < rows.size() ? rows[i] : loop] = i;
      lists[i].clear();
    }
    for (const Arc arc : basis.loop(loop)) {
      for (const Arc other : loops_on.loop(arc.edge())) {
        if (other.edge() > loop) break;
        lists[list_of[other.edge()]].emplace_back(arc.edge(), arc.reversed() != other.reversed());
      }
    }
    for (std::size_t i = 0; i <= rows.size(); ++i)
      sums.add(matrix.entry(i < rows.size() ? rows[i] : loop, loop), lists[i]);
  }
  return sums;
}

}  // namespace

SparsePattern jacobian_pattern(const CycleBasis& basis, const CycleBasis& loops_on) {
  constexpr std::int64_t max_terms = 500'000'000;
  constexpr int out_of_memory = 101;
  std::int64_t terms = 0;
  for (Index branch = 0; branch < loops_on.size(); ++branch) {
    const auto count = static_cast<std::int64_t>(loops_on.loop(branch).size());
    terms += count * (count + 1) / 2;
  }
  if (terms > max_terms) throw Error(out_of_memory, "the loops of this basis overlap too much");

  SparsePattern pattern;
  std::vector<Index> last_column(basis.size(), no_index);
  for (Index loop = 0; loop < basis.size(); ++loop) {
    for (const Arc arc : basis.loop(loop)) {
      for (const Arc other : loops_on.loop(arc.edge())) {
        if (other.edge() == loop) break;
        if (std::exchange(last_column[other.edge()], loop) != loop) pattern.rows.push_back(other.edge());
      }
    }
    std::sort(pattern.rows.begin() + pattern.first.back(), pattern.rows.end());
    pattern.end_column();
  }
  return pattern;
}

LoopSystem::LoopSystem(const GroundedGraph& grounded, BasisKind kind, const std::vector<bool>& hair_thin)
    : excess_(grounded.graph.vertex_count()),
      gradient_(grounded.graph.edge_count()),
      drop_(grounded.graph.edge_count()),
      correction_(grounded.graph.edge_count()) {
  const Graph& graph = grounded.graph;
  // The lambdas of hair-thin branches that form a cut are dependent to within rounding. The fundamental loops of a tree
  // that avoids such branches keep them apart from all the others, so that they need none.
  const bool thin_cut = forms_shared_cut(graph, hair_thin);
  const SpanningTree tree(graph, thin_cut ? hair_thin : grounded.switchable);
  const CycleBasis basis = thin_cut ? tree_loops(graph, tree, tree.chords) : build_basis(grounded, kind);
  const CycleBasis loops_on = basis.transposed(graph.edge_count());

  tree_.reserve(graph.vertex_count());
  for (const Index vertex : tree.order) {
    if (tree.is_root(vertex)) continue;
    const Arc arc = tree.arc_from_parent[vertex];
    tree_.push_back({graph.source(arc), vertex, arc});
  }
  std::vector<char> is_chord(graph.edge_count());
  for (const Index chord : tree.chords) {
    chords_.push_back({chord, graph.edge(chord)});
    is_chord[chord] = 1;
  }
  // A stiff chord on a single loop touches one diagonal entry and no head, so it does no harm.
  for (Index branch = 0; branch < graph.edge_count(); ++branch) {
    if (thin_cut && hair_thin[branch]) continue;
    if (grounded.switchable[branch] && loops_on.loop(branch).size() > static_cast<std::size_t>(is_chord[branch])) {
      borders_.push_back({branch});
    }
  }
  plan(basis, loops_on);
}

void LoopSystem::plan(const CycleBasis& basis, const CycleBasis& loops_on) {
  SparsePattern pattern = jacobian_pattern(basis, loops_on);
  figures_ = {.space = Space::loops, .loops = basis.size()};
  figures_.jacobian_nonzeros = pattern.first.back() + basis.size();
  for (const Border& border : borders_) {
    for (const Arc member : loops_on.loop(border.branch)) pattern.rows.push_back(member.edge());
    pattern.end_column();
  }
  matrix_ = std::make_unique<SparseLdl>(pattern, basis.size());
  figures_.unknowns = pattern.size();
  figures_.factor_nonzeros = matrix_->factor_nonzeros();
  solution_.resize(pattern.size());
  loop_flow_ = SignedVector(pattern.size());
  loop_names_.assign(pattern.size(), no_index);

  jacobian_sums_ = jacobian_sums(basis, loops_on, pattern, *matrix_);
  for (Index loop = 0; loop < basis.size(); ++loop) {
    loop_sums_.add(matrix_->position(loop), basis.loop(loop));
    loop_names_[matrix_->position(loop)] = basis.loop(loop).front().edge();
  }
  std::vector<Arc> terms;
  for (Index branch = 0; branch < loops_on.size(); ++branch) {
    terms.clear();
    for (const Arc member : loops_on.loop(branch))
      terms.emplace_back(matrix_->position(member.edge()), member.reversed());
    if (!terms.empty()) branch_sums_.add(branch, terms);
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
  balance_flows(problem, step.flow);
  assemble(problem, step.flow);
  const bool measured = residuals != nullptr && figures_.loops > 0;
  if (measured) {
    const Index worst = largest_loop_entry();
    *residuals = {.residual_norm = std::abs(solution_[worst]), .worst_branch = loop_names_[worst]};
  }
  watch.lap(&PhaseTimes::assembly);
  if (!matrix_->factorize()) return false;
  watch.lap(&PhaseTimes::factor);
  matrix_->solve(solution_);
  if (measured) residuals->step_norm = std::abs(solution_[largest_loop_entry()]);
  apply_solution(step);
  // A hair-thin pipe's flow is lost in the rounding of the loop flows that pass it, but its lambda holds it in full.
  for (const Border& border : borders_) {
    const Index branch = border.branch;
    if (problem.gradient[branch] <= closed_gradient) continue;
    step.flow[branch] =
        problem.flow[branch] - solution_[border.position] / (problem.gradient[branch] - stand_in_gradient);
  }
  return true;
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

void LoopSystem::assemble(const Linearisation& problem, const std::vector<double>& flow) {
  const auto enter = [&](Index branch, double gradient) {
    gradient_.set(branch, gradient);
    drop_.set(branch, problem.loss[branch] + gradient * (flow[branch] - problem.flow[branch]));
  };
  for (Index branch = 0; branch < static_cast<Index>(correction_.size()); ++branch)
    enter(branch, problem.gradient[branch]);

  std::vector<double>& values = matrix_->values();
  std::fill(values.begin(), values.end(), 0.0);
  for (const Border& border : borders_) {
    const double gradient = problem.gradient[border.branch];
    const bool stiff = gradient > stiff_gradient;
    if (stiff) enter(border.branch, stand_in_gradient);
    values[border.diagonal] = stiff ? -1 / (gradient - stand_in_gradient) : -removed_gradient;
    solution_[border.position] = stiff ? flow[border.branch] - problem.flow[border.branch] : 0;
  }
  for (const ConstantEntry& constant : border_entries_) values[constant.entry] = constant.value;
  jacobian_sums_.apply(gradient_, values.data());
  loop_sums_.apply(drop_, solution_.data());
}

void LoopSystem::apply_solution(Step& step) {
  for (Index position = 0; position < figures_.unknowns; ++position) loop_flow_.set(position, -solution_[position]);
  branch_sums_.apply(loop_flow_, correction_.data());
  for (Index branch = 0; branch < static_cast<Index>(correction_.size()); ++branch) {
    step.flow[branch] += correction_[branch];
    drop_.set(branch, drop_[branch] + gradient_[branch] * correction_[branch]);
  }
  for (const Border& border : borders_) drop_.set(border.branch, drop_[border.branch] - solution_[border.position]);
  for (const TreeBranch& branch : tree_) step.head[branch.child] = step.head[branch.parent] - drop_[branch.arc];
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
