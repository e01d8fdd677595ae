#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "analysis/run/run.hpp"
#include "cli/solver_options.hpp"
#include "engine/model/error.hpp"
#include "io/error_text.hpp"
#include "platform/interrupt.hpp"

namespace loopflow::cli {

/// diff's exit status for a comparison that could not be made.
constexpr int exit_trouble = 2;

/// The options of the commands that run models in a temporary folder, beside EPANET.
class SideBySideOptions {
 public:
  /// Appends the options, which point into this object.
  void add_to(std::vector<Argument>& arguments) {
    solver_.add_to(arguments);
    arguments.push_back({"--threads", &options_.threads, "At most this many threads (default: 2 if that is faster)"});
    arguments.push_back({"--allow-outside-paths", &options_.allow_outside_paths,
                         "Let a model name output files outside the temporary folder"});
  }

  RunOptions for_model(const std::string& path) const {
    if (options_.threads < 0) throw std::invalid_argument("--threads cannot be negative");
    RunOptions options = options_;
    options.input = path;
    options.reading = solver_.reading();
    options.solver = solver_.settings();
    options.cancel = &catch_interrupts();
    return options;
  }

 private:
  SolverOptions solver_;
  RunOptions options_{.threads = 0};
};

/// Does one model's work, and returns why it failed or else nothing. If the user has interrupted it, the process ends
/// here, once the work has removed its temporary files.
inline std::optional<std::string> failure_of(const std::function<void()>& work) {
  std::optional<std::string> failure;
  try {
    work();
  } catch (const Error& error) {
    failure = error_message(error.code(), error.what());
  } catch (const std::runtime_error& error) {
    failure = error.what();
  }
  if (catch_interrupts()) die_of_interrupt();
  return failure;
}

}  // namespace loopflow::cli
