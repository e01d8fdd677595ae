#pragma once

#include "cli/command.hpp"

namespace loopflow::cli {

/// The form without a subcommand, `loopflow IN.inp OUT.rpt [OUT.out]`.
Command runepanet_command();

// Each subcommand is listed in main.cpp as well.
Command run_command();
Command check_command();
Command fireflow_command();
Command criticality_command();
Command batch_command();
Command compare_command();
Command bench_command();
Command loops_command();
Command certify_command();

}  // namespace loopflow::cli
