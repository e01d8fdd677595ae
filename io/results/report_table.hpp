#pragma once

// The parts of a report's node and link tables: as the engine writes them, and as EPANET's "full report" command does.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "io/results/result_set.hpp"

namespace loopflow {

struct TableHeading {
  bool of_nodes = true;
  Statistic statistic = Statistic::series;
  Seconds time = 0;
};

/// For a line such as "Node Results at 1:00:00 hrs: (continued)".
std::optional<TableHeading> table_heading(std::string_view line);

/// The fields that the line of column names gives, from left to right.
std::vector<Field> table_columns(bool of_nodes, std::string_view names);

/// Adds what the line of units tells.
void note_table_units(const std::vector<Field>& columns, std::string_view line, StatedUnits& units);

using FieldDecimals = std::array<std::optional<int>, field_count>;

struct TableRow {
  std::string_view id;
  /// By column.
  std::array<float, field_count> values{};
  /// By field, where the row shows them beyond doubt.
  FieldDecimals decimals;
  /// False if two values could not be told apart.
  bool is_certain = true;
};

/// Nothing if the line is not a row of these columns. Wide numbers run into each other, and `known` then says where to
/// part them.
std::optional<TableRow> table_row(std::string_view line, const std::vector<Field>& columns, const FieldDecimals& known);

}  // namespace loopflow
