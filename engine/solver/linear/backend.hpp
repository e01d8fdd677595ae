#pragma once

// What the solver takes from a library of sparse matrices: SuiteSparse, or else Eigen. Each has a source for this
// header and for sparse_lu.hpp.

#include <memory>
#include <string>
#include <vector>

#include "engine/solver/linear/core_factor.hpp"

namespace loopflow {

/// Without it, every FactorKind means `builtin`.
bool has_cholmod();

/// Such as "SuiteSparse 5.12, with CHOLMOD".
std::string linear_algebra_name();

/// An approximate minimum degree order of the first `count` unknowns, whose columns must refer only to each other.
std::vector<Index> minimum_degree_order(const SparsePattern& pattern, Index count);

/// `upper` has the upper triangle with its diagonal; `column_counts` has the factor's. Null without CHOLMOD.
std::unique_ptr<CoreFactor> make_cholmod_factor(const SparsePattern& upper, const std::vector<Index>& column_counts);

}  // namespace loopflow
