#pragma once

#include <nlohmann/json_fwd.hpp>

#include "analysis/compare/comparison.hpp"

namespace loopflow {

/// docs/compare.md lists the keys.
nlohmann::ordered_json comparison_json(const ComparisonInput& input, const Comparison& comparison);

}  // namespace loopflow
