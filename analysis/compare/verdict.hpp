#pragma once

#include "analysis/compare/comparison.hpp"

namespace loopflow {

/// Why two runs differ, as far as their results tell. All else in the comparison must be filled in.
Verdict judge_runs(const ComparisonInput& input, std::array<AlignedResults, 2>& runs, const Comparison& comparison);

}  // namespace loopflow
