#pragma once

// The self-contained web page of a run or of a comparison.

#include <memory>
#include <string>

#include "analysis/compare/comparison.hpp"
#include "analysis/run/run.hpp"

namespace loopflow {

/// Writes the page of a run.
std::unique_ptr<RunExtension> page_export(const std::string& path, const std::string& model_path);

/// The page of a comparison. `subject` names what was compared.
std::string comparison_page(const ComparisonInput& input, const Comparison& comparison, const std::string& subject);

}  // namespace loopflow
