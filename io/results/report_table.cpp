#include "io/results/report_table.hpp"

#include <algorithm>
#include <limits>

#include "engine/model/units.hpp"
#include "io/report/labels.hpp"
#include "io/results/words.hpp"

namespace loopflow {
namespace {

// An ID is padded to this width and a value to that, and either may exceed it.
constexpr std::size_t padded_id_width = 15;
constexpr std::size_t padded_cell_width = 10;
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

/// A tank, reservoir, pump or valve has its type after its values.
std::string_view without_element_type(std::string_view row, Field last_column) {
  const std::size_t gap = row.rfind(' ');
  if (gap == std::string_view::npos) return row;
  const std::string_view word = row.substr(gap + 1);
  const bool is_type = word.find_first_of(decimal_digits) == std::string_view::npos && !cell_value(last_column, word);
  return is_type ? without_padding(row.substr(0, gap)) : row;
}

/// Nothing for a number with an exponent, which has its own precision.
std::optional<int> decimals_in(std::string_view number) {
  if (number.find_first_not_of("-.0123456789") != std::string_view::npos) return {};
  const std::size_t point = number.find('.');
  return point == std::string_view::npos ? 0 : static_cast<int>(number.size() - point - 1);
}

struct CellStart {
  std::size_t position = 0;
  bool is_certain = true;
};

/// Where the last cell of `row` starts. `left_decimals` are those of the column before it.
CellStart last_cell_start(std::string_view row, bool is_first_column, std::optional<int> left_decimals) {
  const std::size_t padded = row.size() - padded_cell_width;
  const std::size_t point = row.rfind('.');
  if (decimal_digits.find(row[padded]) == std::string_view::npos && row[padded] != '.') return {padded};
  if (point == std::string_view::npos || point <= padded_id_width) return {padded};

  // The cell is full, so the digits before its point may start earlier and may follow another value's digits.
  const std::size_t latest = std::min(padded, point - 1);
  const std::size_t digits = row.find_last_not_of(decimal_digits, latest) + 1;
  if (digits > latest) return {padded};
  if (digits <= padded_id_width) return {is_first_column ? padded_id_width : padded};
  const char before = row[digits - 1];
  if (before == '-') return {digits - 1};
  if (is_first_column) return {before == ' ' ? digits : latest};
  if (before == '+') return {std::min(latest, digits + 2)};
  if (before == ' ') return {latest};
  if (before != '.') return {digits};
  const int guess = static_cast<int>(row.size() - point - 1);
  const std::size_t start = digits + left_decimals.value_or(guess);
  return {std::min(latest, start), left_decimals.has_value()};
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
  TableRow row;
  line = without_padding(line);
  if (!columns.empty()) line = without_element_type(line, columns.back());
  bool end_is_certain = true;
  for (std::size_t column = columns.size(); column-- > 0;) {
    if (line.size() < padded_id_width + padded_cell_width) return {};
    const Field field = columns[column];
    const CellStart start =
        last_cell_start(line, column == 0, column == 0 ? std::nullopt : known[static_cast<int>(columns[column - 1])]);
    const std::string_view cell = without_padding(line.substr(start.position));
    const std::optional<float> value = cell_value(field, cell);
    if (!value) return {};
    row.values[column] = *value;
    if (end_is_certain) row.decimals[static_cast<int>(field)] = decimals_in(cell);
    end_is_certain = start.is_certain;
    line = line.substr(0, start.position);
  }
  row.id = without_padding(line);
  return row;
}

}  // namespace loopflow
