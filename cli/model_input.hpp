#pragma once

#include <string>

#include "io/inp/reader.hpp"

namespace loopflow::cli {

/// Reads and validates a model, and prints its diagnostics on standard error. Throws an Error if it cannot be run.
Network load_valid_model(const std::string& path, const ReadOptions& options);

}  // namespace loopflow::cli
