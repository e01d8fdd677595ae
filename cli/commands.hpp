#pragma once

#include "cli/command.hpp"

namespace loopflow::cli {

// Each subcommand is listed in main.cpp as well.

}  // namespace loopflow::cli
