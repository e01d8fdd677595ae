#pragma once

#include <optional>
#include <vector>

#include "engine/solver/interface/settings.hpp"
#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// A network's cycle basis with every link open, and the figures by which bases are compared.
struct LoopSurvey {
  struct Loop {
    /// Links, in their order round the loop. One that passes through sources starts at one.
    std::vector<Arc> links;
    /// The nodes at which it starts and ends, if it is a path between two sources.
    std::optional<Edge> sources;
  };

  BasisKind basis = BasisKind::automatic;
  std::vector<Loop> loops;
  Index source_paths = 0;
  std::size_t total_length = 0;
  /// The bound that the paper cites for a short basis.
  double length_bound = 0;
  std::size_t longest_loop = 0;
  /// Paths between sources aside.
  Index max_loops_per_link = 0;
  /// The links, or series chains of them, left out to make the network planar. It is the same for every basis.
  Index crossings = 0;
  std::int64_t jacobian_nonzeros = 0;  ///< in one triangle, with the diagonal
  std::int64_t factor_nonzeros = 0;
  /// Of the multiply-adds of that factor.
  double cholmod_share = 0;
};

LoopSurvey survey_loops(const Network& network, BasisKind kind, FactorKind factor = FactorKind::automatic);

}  // namespace loopflow
