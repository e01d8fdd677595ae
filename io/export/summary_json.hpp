#pragma once

#include <string>

#include "io/results/run_log.hpp"
#include "io/results/run_summary.hpp"

namespace loopflow {

/// A run's summary and warnings. docs/exports.md lists the keys.
std::string summary_json(const Network& network, const std::string& model_path, const RunSummary& summary,
                         const RunLog& log);

}  // namespace loopflow
