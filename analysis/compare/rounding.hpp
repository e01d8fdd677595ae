#pragma once

// Whether two runs part for no other reason than that both stop at the model's accuracy, and end their steps on whole
// seconds.

#include <optional>
#include <string>

#include "analysis/compare/comparison.hpp"

namespace loopflow {

/// A clause that says how rounding parts the runs. Nothing unless the results show that it does.
std::optional<std::string> cause_in_rounding(const ComparisonInput& input, std::array<AlignedResults, 2>& runs,
                                             const Comparison& comparison, const Parting& parting);

}  // namespace loopflow
