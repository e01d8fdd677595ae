#include "engine/convergence/paper_constants.hpp"

#include <algorithm>

namespace loopflow {
namespace {

double overlap_bound(const BasisShape& shape) { return static_cast<double>(shape.total_length - shape.loops + 1); }

/// The paper's l - k - 2: the overlap less the loop's own links.
double foreign_overlap_bound(const BasisShape& shape) {
  return overlap_bound(shape) - static_cast<double>(std::min(shape.shortest_loop, BasisShape::assumed_shortest_loop));
}

}  // namespace

BasisShape::BasisShape(const Graph& graph, const CycleBasis& basis, const CycleBasis& loops_on)
    : loops(basis.size()),
      total_length(static_cast<std::int64_t>(basis.total_length())),
      shortest_loop(total_length),
      longest_loop(static_cast<std::int64_t>(basis.longest_length())),
      max_loops_per_link(static_cast<std::int64_t>(loops_on.longest_length())) {
  std::vector<bool> on_loop(graph.vertex_count());
  for (Index loop = 0; loop < basis.size(); ++loop) {
    std::int64_t overlap = 0;
    for (const Arc arc : basis.loop(loop)) {
      overlap += std::ssize(loops_on.loop(arc.edge()));
      on_loop[graph.source(arc)] = true;
    }
    largest_overlap = std::max(largest_overlap, overlap);
    shortest_loop = std::min<std::int64_t>(shortest_loop, std::ssize(basis.loop(loop)));
  }
  vertices = std::count(on_loop.begin(), on_loop.end(), true);
}

TheoremConstants general_constants(const BasisShape& shape, double curvature, double gradient) {
  const auto loops = static_cast<double>(shape.loops);
  return {.jacobian_lipschitz = curvature * loops * overlap_bound(shape),
          .diagonal_lipschitz = curvature * overlap_bound(shape),
          .delta0 = gradient * foreign_overlap_bound(shape),
          .delta1 = curvature * loops * foreign_overlap_bound(shape)};
}

TheoremConstants planar_constants(const BasisShape& shape, double curvature, double gradient) {
  const auto vertices = static_cast<double>(shape.vertices);
  return {.jacobian_lipschitz = 4 * curvature * vertices,
          .diagonal_lipschitz = 2 * curvature * vertices,
          .delta0 = gradient * foreign_overlap_bound(shape),
          .delta1 = 2 * curvature * foreign_overlap_bound(shape)};
}

}  // namespace loopflow
