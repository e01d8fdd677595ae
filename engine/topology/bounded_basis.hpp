#pragma once

// The O(m log n) bound on the total length of a cycle basis that the paper cites from Rizzi, and a basis that meets it.

#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// 2 m log2(n), or m for a single vertex.
double basis_length_bound(const Graph& graph);

/// A basis within `basis_length_bound`, in O(mn) time.
CycleBasis rizzi_basis(const Graph& graph);

/// The basis itself if it is within the bound, and otherwise Rizzi's.
CycleBasis within_length_bound(const Graph& graph, CycleBasis basis);

}  // namespace loopflow
