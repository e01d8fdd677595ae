// The `run` command, and runepanet's form of it.

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "cli/closing_summary.hpp"
#include "cli/commands.hpp"
#include "cli/export_options.hpp"
#include "cli/iteration_options.hpp"
#include "cli/progress_bar.hpp"
#include "cli/run_arguments.hpp"
#include "cli/run_feature.hpp"
#include "io/error_text.hpp"
#include "platform/console.hpp"
#include "platform/file_identity.hpp"
#include "platform/file_system.hpp"
#include "platform/interrupt.hpp"
#include "platform/memory.hpp"

namespace loopflow::cli {
namespace {

std::vector<RunFeature> run_features() {
  std::vector<RunFeature> features;
  add_export_features(features);
  features.push_back(failure_notice_feature());
  features.push_back(initial_flows_feature());
  features.push_back(iteration_log_feature());
  features.push_back(loop_table_feature());
  return features;
}

struct RunRequest {
  std::string input;
  std::string report;
  std::string output;
  RunArguments running;
  bool quiet = false;
  std::vector<RunFeature> features = run_features();
};

/// The report holds them all; a terminal needs only enough to start on.
void print_input_diagnostics(const RunSummary& summary, const RunRequest& request) {
  constexpr std::size_t most_shown = 20;
  const auto is_urgent = [&](const Diagnostic* one) {
    return one->severity == Severity::error || (one->is_likely_cause && summary.error != 0);
  };
  std::vector<const Diagnostic*> shown;
  for (const Diagnostic& diagnostic : summary.diagnostics) {
    if (is_urgent(&diagnostic) || !request.quiet) shown.push_back(&diagnostic);
  }
  const std::size_t count = shown.size();
  if (count > most_shown) {
    std::stable_partition(shown.begin(), shown.end(), is_urgent);
    shown.resize(most_shown);
  }
  for (const Diagnostic* one : shown)
    std::fputs(compiler_message(*one, request.input, summary.encoding).c_str(), stderr);
  if (count > most_shown) fmt::print(stderr, "... and {} more, which `loopflow check` lists\n", count - most_shown);
}

RunSummary run_with_features(const RunOptions& options, const std::vector<RunFeature>& features, bool show_progress) {
  std::vector<std::unique_ptr<RunExtension>> owned;
  owned.reserve(features.size());
  for (const RunFeature& feature : features) owned.push_back(feature.make(options));
  if (show_progress) owned.push_back(std::make_unique<ProgressBar>());
  std::vector<RunExtension*> extensions;
  for (const auto& extension : owned) {
    if (extension) extensions.push_back(extension.get());
  }
  return run_model(options, extensions);
}

int carry_out_run(const RunRequest& request) {
  prepare_heap(bytes_in_file(request.input), true);
  RunOptions options = request.running.for_model(request.input);
  options.report = request.report;
  options.output = request.output;
  options.frees_id_indexes = true;
  static auto& never_freed = *new Network;
  options.spent_network = &never_freed;
  set_last_words("; no file was replaced");

  const RunSummary summary = run_with_features(options, request.features, !request.quiet && is_terminal(stderr));
  if (summary.cancelled) die_of_interrupt();
  print_input_diagnostics(summary, request);
  if (summary.error != 0) {
    fmt::print(stderr, "loopflow: {}\n", error_message(summary.error, summary.error_detail));
    return exit_error;
  }
  const bool output_is_taken = names_open_descriptor(options.report) || names_open_descriptor(options.output);
  if (!request.quiet && !output_is_taken) print_closing_summary(summary, options);
  return 0;
}

/// Completes a command whose arguments so far name the files.
Command with_run_options(Command command, const std::shared_ptr<RunRequest>& request) {
  std::vector<Argument>& arguments = command.arguments;
  request->running.add_to(arguments, "its own and the report's folder");
  for (const RunFeature& feature : request->features) {
    arguments.insert(arguments.end(), feature.arguments.begin(), feature.arguments.end());
  }
  arguments.push_back({"-q,--quiet", &request->quiet, "Print only errors"});
  command.run = [request] { return carry_out_run(*request); };
  return command;
}

}  // namespace

Command runepanet_command() {
  const auto request = std::make_shared<RunRequest>();
  return with_run_options({"",
                           "Simulates an EPANET model's hydraulics and water quality, as runepanet does",
                           {{"IN.inp", &request->input, "The model", true},
                            {"OUT.rpt", &request->report, "The text report to write", true},
                            {"OUT.out", &request->output, "The binary results to write"}}},
                          request);
}

Command run_command() {
  const auto request = std::make_shared<RunRequest>();
  return with_run_options({"run",
                           "Simulate a model, and write only the files asked for",
                           {{"IN.inp", &request->input, "The model", true},
                            {"-r,--report", &request->report, "The text report to write"},
                            {"-o,--output", &request->output, "The binary results to write"}}},
                          request);
}

}  // namespace loopflow::cli
