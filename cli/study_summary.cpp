#include "cli/study_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/studies/study_output.hpp"
#include "io/labels/labels.hpp"
#include "io/study/study_formats.hpp"

namespace loopflow::cli {
namespace {

void print_fact(std::string_view name, std::string_view value) { fmt::print("  {:<10}{}\n", name, value); }

std::string rough_cell(const StudyCell& cell, const std::string& unit) {
  const double value = number_in(cell);
  return std::isfinite(value) ? amount_text(value, unit) : cell_text(cell);
}

/// As many columns as fit on a line.
void print_worst_rows(const StudySummary& summary) {
  constexpr std::size_t most_columns = 6;
  std::vector<std::string> lines(summary.worst.size() + 1);
  for (std::size_t column = 0; column < std::min(most_columns, summary.table.columns.size()); ++column) {
    std::vector<std::string> cells{summary.table.columns[column].key};
    for (const StudyRow& row : summary.worst)
      cells.push_back(rough_cell(row.cells[column], summary.table.columns[column].unit));
    const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
    for (std::size_t line = 0; line < lines.size(); ++line) lines[line] += fmt::format("{:<{}}  ", cells[line], width);
  }
  for (const std::string& line : lines)
    print_fact(&line == lines.data() ? "Worst" : "", line.substr(0, line.find_last_not_of(' ') + 1));
}

}  // namespace

void print_study_summary(const StudySummary& summary, const StudyRequest& request, double seconds) {
  fmt::print("{}\n", request.inputs.front());
  print_fact("Study", fmt::format("{}, {}", summary.table.name, counted(summary.rows, summary.table.noun)));
  for (const auto& [name, value] : summary.facts) print_fact(name, value);
  if (!summary.worst.empty()) print_worst_rows(summary);
  for (const std::string& warning : summary.warnings) print_fact("Warning", warning);
  const std::string alone =
      summary.solved_alone == 0 ? "" : ", with " + counted(summary.solved_alone, "case") + " solved singly";
  print_fact("Time", fmt::format("{:.3f} s on {}{}", seconds, counted(summary.threads, "thread"), alone));
  print_fact("Results", request.output);
  if (!request.html.empty()) print_fact("Page", request.html);
  if (!request.geojson.empty()) print_fact("GeoJSON", request.geojson);
}

}  // namespace loopflow::cli
