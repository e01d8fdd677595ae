#pragma once

// A subcommand described as data. Only main.cpp includes the argument parser, which is slow to compile.

#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace loopflow::cli {

/// runepanet's exit status for a run that failed.
constexpr int exit_error = 100;

/// Takes an option's value. Throws std::invalid_argument for one that will not do.
using Setter = std::function<void(const std::string&)>;

/// An option (`--name`) or, without dashes, a positional argument. The target's value on entry is the default.
struct Argument {
  std::string name;
  std::variant<bool*, int*, double*, std::string*, std::vector<std::string>*, Setter> target;
  std::string help;
  bool required = false;
  std::vector<std::string> choices;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Argument> arguments;
  /// Returns the exit status. It owns the variables that `arguments` point to.
  std::function<int()> run;
  /// The exit status for wrong arguments and for an exception that leaves `run`.
  int failure_status = exit_error;
};

}  // namespace loopflow::cli
