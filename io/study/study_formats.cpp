#include "io/study/study_formats.hpp"

#include <array>
#include <charconv>

#include "io/export/csv.hpp"

namespace loopflow {
namespace {

/// Counts and times keep all their digits.
bool is_whole(double value) {
  constexpr double largest = 1e15;
  return std::abs(value) < largest && value == std::floor(value);
}

}  // namespace

std::string cell_text(const StudyCell& cell) {
  constexpr int digits = 6;
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const double value = std::get<double>(cell);
  if (is_whole(value)) return std::to_string(std::llround(value));
  if (!std::isfinite(value)) return {};
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, digits).ptr};
}

Json cell_json(const StudyCell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return text->empty() ? Json() : Json(*text);
  const double value = std::get<double>(cell);
  if (is_whole(value)) return std::llround(value);
  return std::isfinite(value) ? Json(json_number(static_cast<float>(value))) : Json();
}

std::string csv_heading_line(const StudyTable& table) {
  std::string line;
  for (const StudyColumn& column : table.columns) line += csv_heading_cell(column.key, column.unit) + ',';
  line.back() = '\n';
  return line;
}

std::string csv_row_line(const StudyRow& row) {
  std::string line;
  for (const StudyCell& cell : row.cells) {
    line += std::holds_alternative<std::string>(cell) ? csv_text_cell(cell_text(cell)) : cell_text(cell);
    line += ',';
  }
  line.back() = '\n';
  return line;
}

Json units_by_key(const StudyTable& table) {
  Json units = Json::object();
  for (const StudyColumn& column : table.columns) {
    if (!column.unit.empty()) units[column.key] = column.unit;
  }
  return units;
}

Json cells_by_key(const StudyTable& table, const StudyRow& row) {
  Json cells = Json::object();
  for (std::size_t i = 0; i < row.cells.size(); ++i) cells[table.columns[i].key] = cell_json(row.cells[i]);
  return cells;
}

}  // namespace loopflow
