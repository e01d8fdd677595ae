#pragma once

// The paper's closed forms for L, K, delta0 and delta1, with the iterate as the reference flow so that x0 = 0. For
// unequal laws its factor 2 becomes the largest curvature of any link, and its 2 psi_max the largest gradient.

#include "engine/convergence/theorems.hpp"
#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// What the closed forms need to know of a basis.
struct BasisShape {
  BasisShape() = default;
  BasisShape(const Graph& graph, const CycleBasis& basis, const CycleBasis& loops_on);

  /// The general form assumes that no loop contains another, as is so for simple cycles.
  bool fits_general_form() const { return largest_overlap <= total_length - loops + 1; }
  /// The planar form assumes simple cycles, and no link on more than two of them.
  bool fits_planar_form() const { return fits_general_form() && max_loops_per_link <= 2 && longest_loop <= vertices; }
  /// The paper's delta0 and delta1 assume loops of three links or more. They are too small otherwise, and are
  /// corrected.
  bool has_short_loop() const { return loops > 0 && shortest_loop < assumed_shortest_loop; }

  static constexpr std::int64_t assumed_shortest_loop = 3;

  std::int64_t loops = 0;         ///< k
  std::int64_t total_length = 0;  ///< l
  std::int64_t vertices = 0;      ///< n: those on loops, with all sources as one
  std::int64_t shortest_loop = 0;
  std::int64_t longest_loop = 0;
  std::int64_t max_loops_per_link = 0;
  /// The most links that one loop shares with all loops together, itself included.
  std::int64_t largest_overlap = 0;
};

/// Both leave beta and eta at zero.
TheoremConstants general_constants(const BasisShape& shape, double curvature, double gradient);
TheoremConstants planar_constants(const BasisShape& shape, double curvature, double gradient);

}  // namespace loopflow
