#include "cli/closing_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/code_pages.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow::cli {
namespace {

void print_detail(const RunSummary& summary, const std::string& line) {
  fmt::print("            {}\n", to_utf8(line, summary.encoding));
}

void print_warnings(const RunSummary& summary) {
  const auto about_input = std::count_if(summary.diagnostics.begin(), summary.diagnostics.end(),
                                         [](const Diagnostic& one) { return one.severity == Severity::warning; });
  std::string text = summary.warned_steps == 0 ? "none" : "at " + counted(summary.warned_steps, "step");
  if (!summary.kept_habits.empty()) {
    const std::string habits = fmt::format("{} about the results", summary.kept_habits.size());
    text = summary.warned_steps == 0 ? habits : fmt::format("{}, and {}", habits, text);
    if (about_input > 0) text = fmt::format("{} about the input, {}", about_input, text);
  } else if (about_input > 0) {
    text = fmt::format("{} about the input, and {} in the run", about_input, text);
  }
  if (!summary.first_warnings.empty()) text += ", starting with";
  fmt::print("  Warnings  {}\n", text);
  constexpr std::size_t most_shown = 3;
  for (std::size_t i = 0; i < std::min(most_shown, summary.first_warnings.size()); ++i)
    print_detail(summary, summary.first_warnings[i]);
  for (const KeptHabit& habit : summary.kept_habits) print_detail(summary, habit.text);
}

void print_departures(const RunSummary& summary) {
  const Departures& departures = summary.departures;
  if (departures.listed.empty()) return;
  const auto first =
      std::min_element(departures.listed.begin(), departures.listed.end(),
                       [](const Departure& one, const Departure& other) { return one.time < other.time; });
  fmt::print("  Corrected {} from EPANET{}\n", counted(departures.count, "departure"),
             departures.count > 1 ? ", starting with" : "");
  print_detail(summary, first->text);
}

}  // namespace

void print_closing_summary(const RunSummary& summary, const RunOptions& options) {
  fmt::print("{}\n  Network   {}, {}", options.input, counted(summary.nodes, "node"), counted(summary.links, "link"));
  if (summary.trials > 0) {
    fmt::print(", {}, solved in {} space", counted(summary.solver.loops, "loop"),
               summary.solver.space == Space::nodes ? "node" : "loop");
  }
  fmt::print("\n  Run       {} {} hrs, {}, {}\n", summary.halted ? "HALTED at" : "to", clock_label(summary.simulated),
             counted(summary.steps, "step"), counted(summary.trials, "trial"));
  print_warnings(summary);
  print_departures(summary);
  if (const std::string label = encoding_label(summary.encoding); !label.empty()) fmt::print("  Text      {}\n", label);
  fmt::print("  Time      {:.3f} s on {}\n", summary.times.total, counted(summary.threads, "thread"));
  if (!options.report.empty()) fmt::print("  Report    {}\n", options.report);
  if (!options.output.empty()) fmt::print("  Results   {}\n", options.output);
}

}  // namespace loopflow::cli
