#pragma once

#include <string>
#include <vector>

#include "analysis/run/run.hpp"
#include "cli/solver_options.hpp"

namespace loopflow::cli {

/// The options of every command that makes whole runs.
class RunArguments {
 public:
  /// Appends the options, which point into this object. `own_folders` says where a model may always write.
  void add_to(std::vector<Argument>& arguments, const std::string& own_folders);

  /// For a run that Ctrl-C cancels. Throws std::invalid_argument for a value out of range.
  RunOptions for_model(const std::string& path) const;

 private:
  SolverOptions solver_;
  RunOptions options_{.threads = 0};
};

}  // namespace loopflow::cli
