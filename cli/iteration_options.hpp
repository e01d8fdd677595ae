#pragma once

#include "cli/run_feature.hpp"

namespace loopflow::cli {

Argument initial_flows_argument(std::string& path);

/// Tells on standard error why a method other than the default first failed to balance the network.
RunFeature failure_notice_feature();
/// `--initial-flows`.
RunFeature initial_flows_feature();
/// `--iteration-log` and `--log-iterations`.
RunFeature iteration_log_feature();
/// `--loop-table` and `--log-loops`.
RunFeature loop_table_feature();

}  // namespace loopflow::cli
