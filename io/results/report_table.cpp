#include "io/results/report_table.hpp"

#include <algorithm>
#include <limits>

#include "engine/model/units.hpp"
#include "io/labels/labels.hpp"
#include "io/results/words.hpp"

namespace loopflow {
namespace {

// An ID is padded to this width and a value to that, and either may exceed it.
constexpr std::size_t padded_id_width = 15;
constexpr std::size_t padded_cell_width = 10;
/// No report has longer lines.
constexpr std::size_t widest_id = 1024;
constexpr std::string_view decimal_digits = "0123456789";

template <class Value, std::size_t count>
using Spellings = std::array<std::pair<std::string_view, Value>, count>;

template <class Value, std::size_t count>
std::optional<Value> spelled(const Spellings<Value, count>& spellings, std::string_view word) {
  for (const auto& spelling : spellings) {
    if (same_letters(spelling.first, word)) return spelling.second;
  }
  return {};
}

constexpr Spellings<Statistic, 4> statistic_spellings{{{"AVERAGE", Statistic::average},
                                                       {"MINIMUM", Statistic::minimum},
                                                       {"MAXIMUM", Statistic::maximum},
                                                       {"DIFFERENTIAL", Statistic::range}}};

constexpr Spellings<FlowUnit, 17> flow_unit_spellings{{{"cfs", FlowUnit::cfs},
                                                       {"gpm", FlowUnit::gpm},
                                                       {"mgd", FlowUnit::mgd},
                                                       {"Imgd", FlowUnit::imgd},
                                                       {"a-f/d", FlowUnit::afd},
                                                       {"AFD", FlowUnit::afd},
                                                       {"L/s", FlowUnit::lps},
                                                       {"LPS", FlowUnit::lps},
                                                       {"Lpm", FlowUnit::lpm},
                                                       {"ML/d", FlowUnit::mld},
                                                       {"MLD", FlowUnit::mld},
                                                       {"m3/h", FlowUnit::cmh},
                                                       {"CMH", FlowUnit::cmh},
                                                       {"m3/d", FlowUnit::cmd},
                                                       {"CMD", FlowUnit::cmd},
                                                       {"m3/s", FlowUnit::cms},
                                                       {"CMS", FlowUnit::cms}}};

constexpr Spellings<PressureUnit, 7> pressure_unit_spellings{{{"psi", PressureUnit::psi},
                                                              {"kPa", PressureUnit::kpa},
                                                              {"m", PressureUnit::meters},
                                                              {"METERS", PressureUnit::meters},
                                                              {"bar", PressureUnit::bar},
                                                              {"ft", PressureUnit::feet},
                                                              {"FEET", PressureUnit::feet}}};

constexpr Spellings<bool, 4> metric_spellings{{{"m", true}, {"m/s", true}, {"ft", false}, {"fps", false}}};

constexpr Spellings<LinkStatus, 3> status_spellings{
    {{"closed", LinkStatus::closed}, {"open", LinkStatus::open}, {"active", LinkStatus::active}}};

std::optional<float> cell_value(Field field, std::string_view cell) {
  if (field == Field::status) {
    const std::optional<LinkStatus> status = spelled(status_spellings, cell);
    return status ? std::optional(static_cast<float>(*status)) : std::nullopt;
  }
  // Windows' C library prints a NaN or an infinity as "-1.#J" or the like.
  if (cell.find(".#") != std::string_view::npos) return std::numeric_limits<float>::quiet_NaN();
  const std::optional<double> value = to_real(cell);
  return value ? std::optional(static_cast<float>(*value)) : std::nullopt;
}

/// Nothing for a number with an exponent, which has its own precision.
std::optional<int> decimals_in(std::string_view number) {
  if (number.find_first_not_of("-.0123456789") != std::string_view::npos) return {};
  const std::size_t point = number.find('.');
  return point == std::string_view::npos ? 0 : static_cast<int>(number.size() - point - 1);
}

struct CellExtent {
  std::size_t size = padded_cell_width;
  bool is_certain = true;
};

/// How much of `rest` its first cell takes. A cell that starts with a space has the usual width. A wider one ends with
/// its decimals, which the digits of another wide cell may follow at once.
CellExtent first_cell_extent(std::string_view rest, std::optional<int> decimals) {
  const auto digits_end = [rest](std::size_t start) {
    return std::min(rest.find_first_not_of(decimal_digits, start), rest.size());
  };
  const std::size_t point = digits_end(rest.starts_with('-') ? 1 : 0);
  if (point == rest.size() || rest[point] != '.') return {};
  const std::size_t end = digits_end(point + 1);
  if (end == rest.size() || rest[end] != '.') return {std::max(end, padded_cell_width)};
  // Until another row shows the column's precision, the shortest cell at least leaves a whole next one.
  return {std::max(point + 1 + decimals.value_or(0), padded_cell_width), decimals.has_value()};
}

/// Nothing unless `rest` is these cells and, for a tank, reservoir, pump or valve, the word for its type.
std::optional<TableRow> row_of_cells(std::string_view rest, const std::vector<Field>& columns,
                                     const FieldDecimals& known) {
  TableRow row;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const auto field = static_cast<std::size_t>(columns[column]);
    const CellExtent extent = first_cell_extent(rest, known[field]);
    if (extent.size > rest.size() || rest[extent.size - 1] == ' ') return {};
    const std::string_view cell = without_padding(rest.substr(0, extent.size));
    const std::optional<float> value = cell_value(columns[column], cell);
    if (!value) return {};
    row.values[column] = *value;
    if (extent.is_certain) row.decimals[field] = decimals_in(cell);
    row.is_certain = row.is_certain && extent.is_certain;
    rest.remove_prefix(extent.size);
  }
  const bool ends_well =
      rest.empty() || (rest[0] == ' ' && rest.find_first_of(decimal_digits) == std::string_view::npos);
  return ends_well ? std::optional(row) : std::nullopt;
}

}  // namespace

std::optional<TableHeading> table_heading(std::string_view line) {
  TableHeading heading;
  std::string_view word = take_word(line);
  if (const std::optional<Statistic> statistic = spelled(statistic_spellings, word)) {
    heading.statistic = *statistic;
    word = take_word(line);
  }
  if (word != "Node" && word != "Link") return {};
  heading.of_nodes = word == "Node";
  if (line.starts_with("Results:")) return heading;
  if (!take_prefix(line, "Results at ")) return {};
  const std::optional<Seconds> time = to_elapsed_time(take_word(line));
  if (!time) return {};
  heading.time = *time;
  return heading;
}

std::vector<Field> table_columns(bool of_nodes, std::string_view names) {
  std::vector<Field> columns;
  const auto take_name = [&names](std::string_view name) {
    names = without_padding(names);
    return take_prefix(names, name);
  };
  take_name(of_nodes ? "Node" : "Link");
  const Field first = of_nodes ? Field::elevation : Field::length;
  const Field last = of_nodes ? Field::pressure : Field::friction;
  for (int i = static_cast<int>(first); i <= static_cast<int>(last); ++i) {
    const auto field = static_cast<Field>(i);
    if (take_name(field_label(field)) || (field == Field::head_loss && take_name("Unit Headloss")) ||
        (field == Field::status && take_name("Status"))) {
      columns.push_back(field);
    }
  }
  // The last column of a node table is named after the chemical.
  if (of_nodes && !without_padding(names).empty()) columns.push_back(Field::quality);
  return columns;
}

void note_table_units(const std::vector<Field>& columns, std::string_view line, StatedUnits& units) {
  take_word(line);
  for (const Field field : columns) {
    const std::string_view word = take_word(line);
    if (field == Field::demand || field == Field::flow) units.flow = spelled(flow_unit_spellings, word);
    if (field == Field::pressure) units.pressure = spelled(pressure_unit_spellings, word);
    if (field == Field::head || field == Field::velocity) units.metric = spelled(metric_spellings, word);
  }
}

std::optional<TableRow> table_row(std::string_view line, const std::vector<Field>& columns,
                                  const FieldDecimals& known) {
  line = without_padding(line);
  if (columns.empty()) return TableRow{take_word(line)};
  for (std::size_t id_width = padded_id_width; id_width < std::min(line.size(), widest_id); ++id_width) {
    std::optional<TableRow> row = row_of_cells(line.substr(id_width), columns, known);
    if (!row) continue;
    row->id = without_padding(line.substr(0, id_width));
    return row;
  }
  return {};
}

}  // namespace loopflow
