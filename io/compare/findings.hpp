#pragma once

#include "io/compare/comparison.hpp"

namespace loopflow {

/// What differs between two runs besides their periods' values: units, elements, dimensions, times and energy.
std::vector<std::string> list_findings(const ComparisonInput& input, const std::array<AlignedResults, 2>& runs,
                                       const std::vector<QuantityDifferences>& quantities);

}  // namespace loopflow
