#pragma once

#include <string>

#include "tests/support/paths.hpp"

namespace loopflow::testing {

struct Reply {
  int status = 0;
  std::string output;
  std::string errors;
};

/// In the environment.
void set_variable(const std::string& name, const std::string& value);

/// Runs `loopflow` in a folder, through the system's shell. Arguments are quoted with ' on every system.
Reply run_loopflow(const ScratchFolder& folder, const std::string& arguments);

}  // namespace loopflow::testing
