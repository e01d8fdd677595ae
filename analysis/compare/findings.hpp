#pragma once

#include "analysis/compare/comparison.hpp"

namespace loopflow {

/// What differs between two runs besides their periods' values: units, elements, dimensions and times.
std::vector<std::string> list_findings(const ComparisonInput& input, const std::array<AlignedResults, 2>& runs,
                                       const std::vector<QuantityDifferences>& quantities);

/// The pumps whose energy use differs, if both runs give it for the same periods.
std::vector<std::string> list_energy_findings(const ComparisonInput& input);

}  // namespace loopflow
