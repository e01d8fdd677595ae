#include "io/lists/csv_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/model/error_codes.hpp"
#include "io/inp/text/file_bytes.hpp"
#include "io/inp/text/values.hpp"
#include "io/results/words.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

constexpr int most_title_rows = 20;
constexpr std::string_view list_digits = "0123456789";

/// As 1,000 does, and 0,125 and 1,25 do not.
bool may_group_thousands(std::string_view number, std::size_t comma) {
  constexpr std::size_t group = 3;
  const std::size_t first = number.find_first_of(list_digits);
  return first < comma && comma - first <= group && number[first] != '0' && number.size() - comma - 1 == group;
}

}  // namespace

std::pair<std::string_view, std::string_view> name_and_unit(std::string_view heading) {
  const std::size_t bracket = heading.find_first_of("([");
  if (bracket == std::string_view::npos || (!heading.ends_with(')') && !heading.ends_with(']'))) return {heading, {}};
  return {without_padding(heading.substr(0, bracket)),
          without_padding(heading.substr(bracket + 1, heading.size() - bracket - 2))};
}

bool is_spelling_of(std::string_view word, std::string_view name) {
  return std::ranges::equal(word, name, [](char typed, char meant) {
    return inp::upper_case(typed) == inp::upper_case(meant) || (meant == '_' && (typed == ' ' || typed == '-'));
  });
}

ListText ListText::of_file(const std::string& path) {
  try {
    return {path, std::string(inp::FileBytes(path).view())};
  } catch (const Error& error) {
    throw Error(error.code(), path + ": " + error.what());
  }
}

CsvList::CsvList(const ListText& text, const std::vector<ListColumn>& columns,
                 const std::function<Likeness(std::string_view)>& likeness)
    : name_(text.name), text_(text.bytes), separator_(guess_separator(text_.view())), rows_(text_.view(), separator_) {
  if (text_.view().find('\0') != std::string_view::npos)
    fail(errc::syntax, "this is not a text file; save the sheet as CSV");
  for (int row = 0; row <= most_title_rows && rows_.next(); ++row) {
    if (take_heading(columns)) return;
    if (likeness && likeness(rows_.cells().front()) == Likeness::match) break;
  }
  rows_ = CsvRows(text_.view(), separator_);
  if (likeness) {
    start_without_heading(columns, likeness);
    return;
  }
  std::vector<std::string_view> names;
  for (const ListColumn& column : columns) {
    if (column.is_required) names.push_back(column.names.front());
  }
  rows_.next();
  fail(errc::syntax, fmt::format("the list needs a heading with the columns {}", fmt::join(names, ", ")));
}

bool CsvList::take_heading(const std::vector<ListColumn>& columns) {
  const std::vector<std::string_view>& cells = rows_.cells();
  positions_.assign(columns.size(), absent);
  units_.assign(columns.size(), {});
  for (std::size_t column = 0; column < columns.size(); ++column) {
    for (const std::string_view name : columns[column].names) {
      const auto found = std::ranges::find_if(cells, [&](std::string_view cell) {
        return is_spelling_of(cell, name) || is_spelling_of(name_and_unit(cell).first, name);
      });
      if (found == cells.end()) continue;
      positions_[column] = found - cells.begin();
      units_[column] = name_and_unit(*found).second;
      break;
    }
    if (columns[column].is_required && positions_[column] == absent) return false;
  }
  heading_size_ = cells.size();
  return true;
}

// An ID that is mistyped must not pass for a title. It has no blank, and mostly has a digit or is close to a real one.
void CsvList::start_without_heading(const std::vector<ListColumn>& columns,
                                    const std::function<Likeness(std::string_view)>& likeness) {
  positions_.assign(columns.size(), absent);
  units_.assign(columns.size(), {});
  for (std::size_t column = 0; column < columns.size() && columns[column].is_required; ++column)
    positions_[column] = column;
  while ((holds_first_row_ = rows_.next())) {
    const std::string_view first = rows_.cells().front();
    const bool is_wordy =
        first.find(' ') != std::string_view::npos || first.find_first_of(list_digits) == std::string_view::npos;
    if (!is_wordy || std::ssize(notes_) == most_title_rows || likeness(first) != Likeness::none) break;
    constexpr std::size_t longest_title = 60;
    if (first != "sep=")
      notes_.push_back(fmt::format("{}: note: \"{}\" is taken as a title", place(),
                                   to_utf8(truncated(first, longest_title), encoding_)));
  }
}

bool CsvList::next_row() {
  if (!std::exchange(holds_first_row_, false) && !rows_.next()) {
    if (!has_had_row_) throw Error(errc::syntax, name_ + ": the list has no rows");
    return false;
  }
  has_had_row_ = true;
  if (rows_.is_misquoted()) fail(errc::syntax, "a cell's quotation marks do not close at its end");
  // A number with an unquoted comma would lose its second half to a column that nobody reads.
  const std::vector<std::string_view>& cells = rows_.cells();
  if (separator_ == ',' && heading_size_ && cells.size() > *heading_size_ && inp::parse_number(cells[*heading_size_])) {
    fail(errc::syntax, "the row has more cells than the heading; a number must be written without a comma");
  }
  return true;
}

std::string_view CsvList::cell(std::size_t column) const {
  return positions_[column] < rows_.cells().size() ? rows_.cells()[positions_[column]] : std::string_view();
}

double CsvList::number(std::string_view text) const {
  if (const std::optional<double> value = inp::parse_number(text)) return *value;
  if (text.empty()) fail(errc::bad_number, "a number is missing");
  const std::size_t comma = text.find(',');
  std::string pointed(text);
  if (comma != std::string_view::npos) pointed[comma] = '.';
  const std::optional<double> value = inp::parse_number(pointed);
  if (!value) fail(errc::bad_number, fmt::format("\"{}\" is not a number", text));
  // Spreadsheets separate by semicolons where the comma is the decimal mark.
  if (separator_ != ';' && may_group_thousands(text, comma)) {
    fail(errc::bad_number,
         fmt::format("the comma in {} may mark decimals or thousands; write a point, or neither", text));
  }
  return *value;
}

std::string CsvList::utf8(std::string_view text, const Network& model) const {
  const bool share_code_page = encoding_.name != "UTF-8" && model.encoding.name != "UTF-8";
  return to_utf8(text, share_code_page ? model.encoding : encoding_);
}

std::string CsvList::place() const { return rows_.line() > 0 ? fmt::format("{}:{}", name_, rows_.line()) : name_; }

void CsvList::fail(int code, const std::string& cause) const {
  constexpr std::size_t longest_cause = 200;
  throw Error(code, fmt::format("{}: {}", place(), to_utf8(truncated(cause, longest_cause))));
}

}  // namespace loopflow
