// Work is counted in terms of the matrix's sums. A column of the factor costs about a dozen of them in either space.

#include "engine/solver/newton/space_choice.hpp"

#include <algorithm>
#include <optional>

#include "engine/solver/newton/loop_system.hpp"
#include "engine/solver/newton/node_system.hpp"
#include "engine/topology/bounded_basis.hpp"
#include "engine/topology/short_basis.hpp"

namespace loopflow {
namespace {

constexpr std::int64_t work_per_unknown = 12;
/// That of a switchable branch in loop space, which also fills the factor.
constexpr std::int64_t work_per_multiplier = 30;
constexpr std::int64_t unnoticed_work = 2000;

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

/// The fundamental loops are no longer than this in all.
std::int64_t tree_loop_length(const Graph& graph, const SpanningTree& tree) {
  std::int64_t length = 0;
  for (const Index chord : tree.chords)
    length += tree.depth[graph.edge(chord).from] + tree.depth[graph.edge(chord).to] + 1;
  return length;
}

std::int64_t node_work(const Graph& graph) {
  const std::int64_t terms =
      std::int64_t{3} * graph.edge_count() - std::int64_t{2} * graph.degree(GroundedGraph::ground);
  return terms + work_per_unknown * (graph.vertex_count() - 1);
}

/// How many terms a basis may have for loop space to be chosen. It gives flows with less rounding, and so keeps a small
/// model and a close contest.
std::int64_t affordable_terms(const Layout& layout) {
  const Graph& graph = layout.grounded.graph;
  const Index loops = graph.edge_count() - graph.vertex_count() + 1;
  // Nearly every switchable branch gets an unknown of its own once there are many.
  return node_work(graph) * 5 / 4 + unnoticed_work - work_per_unknown * loops -
         work_per_multiplier * layout.first_chain;
}

/// Nothing if `most_terms` is given and the basis has more, or is not found soon.
std::optional<LoopPlan> plan_within(const GroundedGraph& grounded, const std::vector<bool>& hair_thin, BasisKind kind,
                                    std::optional<std::int64_t> most_terms) {
  const Graph& graph = grounded.graph;
  // The lambdas of hair-thin branches that form a cut are dependent to within rounding. The fundamental loops of a tree
  // that avoids such branches keep them apart from all the others, so that they need none.
  const bool thin_cut = forms_shared_cut(graph, hair_thin);
  if (!thin_cut && most_terms && *most_terms < 0) return {};
  LoopPlan plan{SpanningTree(graph, thin_cut ? hair_thin : grounded.switchable),
                {},
                grounded.switchable,
                thin_cut ? hair_thin : std::vector<bool>(graph.edge_count())};
  if (thin_cut) {
    // Such a model is worth much work, since node space loses the flows behind the cut in its rounding.
    constexpr std::int64_t patience = 30;
    const std::int64_t most_work = patience * (node_work(graph) + unnoticed_work);
    if (most_terms && tree_loop_length(graph, plan.tree) > most_work) return {};
    plan.basis = tree_loops(graph, plan.tree, plan.tree.chords);
    if (most_terms && overlap_of(plan.basis, graph.edge_count()) > most_work) return {};
  } else if (!most_terms) {
    plan.basis = build_basis(grounded, kind);
  } else if (std::optional<CycleBasis> basis = short_basis_within(graph, plan.tree, *most_terms)) {
    plan.basis = within_length_bound(graph, std::move(*basis));
  } else {
    return {};
  }
  return plan;
}

}  // namespace

LoopPlan plan_loops(const GroundedGraph& grounded, const std::vector<bool>& hair_thin, BasisKind kind) {
  return plan_within(grounded, hair_thin, kind, std::nullopt).value();
}

std::unique_ptr<StepSystem> make_step_system(const Layout& layout, const SolverSettings& settings) {
  const Graph& graph = layout.grounded.graph;
  const bool is_free = settings.space == Space::automatic && settings.basis == BasisKind::automatic;
  const std::optional<LoopPlan> plan =
      settings.space == Space::nodes ? std::nullopt
                                     : plan_within(layout.grounded, layout.hair_thin, settings.basis,
                                                   is_free ? std::optional(affordable_terms(layout)) : std::nullopt);
  if (!plan) return std::make_unique<NodeSystem>(graph, settings);
  std::vector<char> watched(graph.vertex_count());
  for (const Index node : layout.reduction.kept) {
    if (layout.pinned[node] != 0) watched[layout.vertex_of[node]] = 1;
  }
  return std::make_unique<LoopSystem>(graph, *plan, std::move(watched), settings);
}

}  // namespace loopflow
