#pragma once

#include <vector>

#include "cli/run_feature.hpp"

namespace loopflow::cli {

/// Appends --html, --csv, --geojson and --json.
void add_export_features(std::vector<RunFeature>& features);

}  // namespace loopflow::cli
