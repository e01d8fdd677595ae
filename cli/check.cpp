#include "analysis/check/check.hpp"

#include <fmt/core.h>

#include <memory>

#include "cli/commands.hpp"
#include "cli/solver_options.hpp"
#include "io/code_pages.hpp"
#include "io/labels/labels.hpp"

namespace loopflow::cli {
namespace {

struct CheckArguments {
  std::vector<std::string> models;
  ReadOptions reading;
};

int check_models(const CheckArguments& arguments) {
  int status = 0;
  for (const std::string& model : arguments.models) {
    const CheckResult result = check_inp(model, arguments.reading);
    for (const Diagnostic& diagnostic : result.diagnostics)
      fmt::print("{}", compiler_message(diagnostic, model, result.encoding));
    const std::size_t errors = result.count(Severity::error);
    const std::string verdict = result.diagnostics.empty() ? "no faults found"
                                                           : counted(errors, "error") + ", " +
                                                                 counted(result.count(Severity::warning), "warning");
    fmt::print("{}: {} ({}, {})\n", model, verdict, counted(result.nodes, "node"), counted(result.links, "link"));
    if (const std::string label = encoding_label(result.encoding); !label.empty())
      fmt::print("{}: the text is read as {}\n", model, label);
    if (errors > 0) status = exit_error;
  }
  return status;
}

}  // namespace

Command check_command() {
  const auto arguments = std::make_shared<CheckArguments>();
  return {.name = "check",
          .summary = "List a model's input errors and modelling faults, without running it",
          .arguments = {{"MODEL", &arguments->models, "The .inp files", true},
                        {"--strict", &arguments->reading.strict, "Refuse input that EPANET 2.3.5 refuses"},
                        {"--rated-power", &arguments->reading.rated_power, "Take a metric POWER pump at its rating"},
                        encoding_argument(arguments->reading)},
          .run = [arguments] { return check_models(*arguments); }};
}

}  // namespace loopflow::cli
