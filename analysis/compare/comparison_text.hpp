#pragma once

// A comparison in words, in UTF-8.

#include "analysis/compare/comparison.hpp"
#include "analysis/compare/wording.hpp"

namespace loopflow {

/// What a reader needs to know: the findings, where they part, and who breaks which equation.
std::vector<std::string> conclusions(const ComparisonInput& input, const Comparison& comparison);

/// For a terminal. It opens with the verdict, and its last line says "same" or "different".
std::string comparison_text(const ComparisonInput& input, const Comparison& comparison);

/// The largest differences, the times and, for runs that differ, the verdict.
std::string comparison_line(const ComparisonInput& input, const Comparison& comparison);

/// Such as "2.18 ms" or "14.20 s".
std::string readable_time(double seconds);

}  // namespace loopflow
