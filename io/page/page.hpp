#pragma once

// The self-contained web page of a run or of a comparison.

#include <memory>
#include <string>
#include <string_view>

#include "io/compare/comparison.hpp"
#include "io/run/run.hpp"

namespace loopflow {

/// Writes the page of a run.
std::unique_ptr<RunExtension> page_export(const std::string& path, const std::string& model_path);

/// The page of a comparison. `subject` names what was compared.
std::string comparison_page(const ComparisonInput& input, const Comparison& comparison, const std::string& subject);

/// The files in web/, joined into one document at build time. It has a mark where the data go.
std::string_view page_template();

}  // namespace loopflow
