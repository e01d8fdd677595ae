#pragma once

#include "analysis/run/run.hpp"

namespace loopflow::cli {

/// Tells on standard output how a run went.
void print_closing_summary(const RunSummary& summary, const RunOptions& options);

}  // namespace loopflow::cli
