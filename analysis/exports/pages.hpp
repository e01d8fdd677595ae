#pragma once

// The self-contained web page of a run or of a comparison.

#include <functional>
#include <memory>
#include <string>

#include "analysis/compare/comparison.hpp"
#include "analysis/run/run.hpp"

namespace loopflow {

/// Hands over the page of a run, if that has results.
std::unique_ptr<RunExtension> page_maker(const std::string& model_path, const SolverSettings& solver,
                                         std::function<void(std::string)> take);

/// Writes it to a file.
std::unique_ptr<RunExtension> page_export(const std::string& path, const std::string& model_path,
                                          const SolverSettings& solver = {});

/// The page of a comparison. `subject` names what was compared.
std::string comparison_page(const ComparisonInput& input, const Comparison& comparison, const std::string& subject);

}  // namespace loopflow
