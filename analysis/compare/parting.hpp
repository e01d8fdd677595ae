#pragma once

#include "analysis/compare/comparison.hpp"

namespace loopflow {

/// Where two runs first part, and what happened nearest to it. Nothing if every quantity agrees.
std::optional<Parting> find_parting(const ComparisonInput& input, std::array<AlignedResults, 2>& runs,
                                    const std::vector<QuantityDifferences>& quantities);

}  // namespace loopflow
