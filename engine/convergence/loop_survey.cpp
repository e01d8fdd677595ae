#include "engine/convergence/loop_survey.hpp"

#include <algorithm>

#include "engine/convergence/loop_jacobian.hpp"
#include "engine/solver/methods/flow_graph.hpp"
#include "engine/topology/bounded_basis.hpp"
#include "engine/topology/face_basis.hpp"
#include "engine/topology/network_loops.hpp"

namespace loopflow {
namespace {

std::optional<Edge> joined_sources(const GroundedGraph& grounded, std::span<const Arc> walk) {
  const auto start_of = [&](Arc arc) {
    const Edge& sources = grounded.sources[arc.edge()];
    return arc.reversed() ? sources.to : sources.from;
  };
  const Edge ends{start_of(walk.front()), start_of(walk.back().opposite())};
  return ends.from != ends.to ? std::optional(ends) : std::nullopt;
}

}  // namespace

LoopSurvey survey_loops(const Network& network, BasisKind kind, FactorKind factor) {
  const GroundedGraph grounded = grounded_links(network);
  FaceBasis faces = face_basis(grounded);
  const LoopJacobian jacobian(kind == BasisKind::face ? std::move(faces.loops) : build_basis(grounded, kind),
                              network.link_count(), factor);
  const CycleBasis& basis = jacobian.basis();
  LoopSurvey survey{.basis = kind,
                    .total_length = basis.total_length(),
                    .length_bound = basis_length_bound(grounded.graph),
                    .longest_loop = basis.longest_length(),
                    .crossings = faces.crossings,
                    .jacobian_nonzeros = jacobian.nonzeros(),
                    .factor_nonzeros = jacobian.factor_nonzeros(),
                    .cholmod_share = jacobian.cholmod_share()};

  std::vector<Index> loops_on(network.link_count());
  for (Index index = 0; index < basis.size(); ++index) {
    const std::span<const Arc> loop = basis.loop(index);
    const std::vector<Arc> walk = in_walking_order(grounded.graph, loop);
    survey.loops.push_back({walk, joined_sources(grounded, walk)});
    if (survey.loops.back().sources) {
      ++survey.source_paths;
      continue;
    }
    for (const Arc arc : loop) survey.max_loops_per_link = std::max(survey.max_loops_per_link, ++loops_on[arc.edge()]);
  }
  return survey;
}

}  // namespace loopflow
