#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "analysis/run/run.hpp"
#include "cli/command.hpp"

namespace loopflow::cli {

/// Options that add something to both forms of the run command. Each is listed in run.cpp.
struct RunFeature {
  std::vector<Argument> arguments;
  /// The extension that the parsed arguments ask for, or null. It owns the variables that `arguments` point to.
  std::function<std::unique_ptr<RunExtension>(const RunOptions&)> make;
};

}  // namespace loopflow::cli
