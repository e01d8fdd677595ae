#include "io/inp/reading/row_watch.hpp"

#include <algorithm>
#include <limits>

#include "io/inp/reading/joined_words.hpp"

namespace loopflow::inp {
namespace {

constexpr std::size_t digits_per_group = 3;

/// A line that has its own edges.
class LoneLine : public Line {
 public:
  LoneLine() = default;
  LoneLine(const LoneLine&) = delete;
  LoneLine& operator=(const LoneLine&) = delete;

  /// Becomes the next line of `text` that has fields. Returns false if there is none.
  bool take_row(std::string_view& text) {
    do take_from(text, own_edges_);
    while (size() == 0 && !text.empty());
    return size() > 0;
  }

 private:
  FieldEdges own_edges_;
};

/// In other sections a split number leaves a field over, or an ID that is not defined.
int first_quantity_of(Section section) {
  if (section == Section::junctions || section == Section::tanks) return 1;
  return section == Section::pipes || section == Section::valves ? 3 : 0;
}

/// Where only its position tells what a number is; elsewhere 0.
int column_count_of(Section section) {
  switch (section) {
    case Section::junctions: return 4;
    case Section::tanks: return 9;
    case Section::pipes:
    case Section::valves: return 8;
    case Section::patterns: return std::numeric_limits<int>::max();
    default: return 0;
  }
}

bool is_map_section(Section section) {
  return section == Section::coordinates || section == Section::vertices || section == Section::tags;
}

std::ptrdiff_t tabs_before(const Line& row, int field) { return std::ranges::count(row.gap_before(field), '\t'); }

int gaps_with_tabs(const Line& row, std::ptrdiff_t least_tabs) {
  int count = 0;
  for (int field = 1; field < row.size(); ++field) count += tabs_before(row, field) >= least_tabs ? 1 : 0;
  return count;
}

/// People line up columns with several tabs. Then, unlike in a spreadsheet's rows, that is no sign of a missing field.
bool is_padded_with_tabs(std::string_view body) {
  int longest_plain = 0;
  int longest_padded = 0;
  int padded = 0;
  bool pads_ids = false;
  for (LoneLine row; row.take_row(body);) {
    const bool is_padded = gaps_with_tabs(row, 2) > 0;
    int& longest = is_padded ? longest_padded : longest_plain;
    longest = std::max(longest, row.size());
    padded += is_padded ? 1 : 0;
    pads_ids = pads_ids || (is_padded && tabs_before(row, 1) > 1);
  }
  return longest_padded >= longest_plain && (padded > 1 || pads_ids);
}

/// How unlike two rows' numbers are, in orders of magnitude, if `field` of the first is joined to the next.
double unlikeness(const Line& row, const Line& other, int joined_field) {
  const auto magnitude = [](double value) { return std::log10(1 + std::abs(value)); };
  double sum = 0;
  for (int column = 1; column < other.size(); ++column) {
    const std::optional<double> value = column == joined_field
                                            ? parse_number(std::string(row[column]).append(row[column + 1]))
                                            : parse_number(row[column > joined_field ? column + 1 : column]);
    if (const std::optional<double> usual = parse_number(other[column]); usual && value)
      sum += std::abs(magnitude(*value) - magnitude(*usual));
  }
  return sum;
}

/// Whether a field and the next look like the parts of 1 420 or 12 500.5.
bool may_be_split_thousands(const Line& row, int field) {
  if (field + 1 >= row.size() || row.gap_before(field + 1) != " ") return false;
  const std::string_view thousands = row[field].substr(row[field].starts_with('-') ? 1 : 0);
  const std::string_view units = row[field + 1];
  return !thousands.empty() && thousands.size() < digits_per_group && thousands.front() != '0' &&
         (units.size() == digits_per_group || (units.size() > digits_per_group && units[digits_per_group] == '.')) &&
         std::ranges::all_of(thousands, is_digit) && std::ranges::all_of(units.substr(0, digits_per_group), is_digit);
}

}  // namespace

void RowWatch::begin(const Block& block) {
  *this = {};
  body_ = block.body;
  first_quantity_ = first_quantity_of(block.section);
  may_have_empty_cells_ = column_count_of(block.section) > 0 && has_adjacent_tabs(block.body);
}

bool RowWatch::inspect(const Record& row) {
  if (row.size() <= 2 && !inspect_semicolons(row)) return false;
  if (may_have_empty_cells_) inspect_tabs(row);
  if (first_quantity_ > 0) inspect_thousands(row);
  previous_row_ = row.text();
  previous_size_ = row.size();
  return true;
}

bool RowWatch::inspect_semicolons(const Record& row) const {
  const std::string_view comment = row.comment();
  if (comment.empty() || row.section() == Section::rules) return true;
  if (row.size() == 2 && !(holds_settings(row.section()) && is_second_keyword(row[1]))) return true;
  const std::size_t end = std::min(comment.find(';'), comment.size());
  const std::string_view cell = trimmed(comment.substr(0, end));
  const bool is_close = !is_blank(*(comment.data() - 2));
  const bool is_one_word = std::ranges::none_of(cell, is_blank);
  // A junction needs no more than its ID, so a word after that may be a true comment.
  const bool is_value = row.section() != Section::junctions || parse_number(cell);
  if (!is_one_word || !(end < comment.size() || (is_close && is_value))) return true;
  constexpr std::string_view cause = "a semicolon starts a comment; write blanks between the fields";
  if (!is_map_section(row.section())) row.fail(201, whole_line, cause);
  row.skip(whole_line, "{}; the line is skipped", cause);
  return false;
}

void RowWatch::inspect_tabs(const Record& row) {
  int field = 1;
  while (field < row.size() && tabs_before(row, field) < 2) ++field;
  // A word in the wrong column is an error of its own, or is known wherever it stands.
  if (field == row.size() || !parse_number(row[field]) || gaps_with_tabs(row, 1) < row.last()) return;
  if (std::ranges::count(row.fields(0, row.last()), '\t') >= column_count_of(row.section())) return;
  if (!is_padded_with_tabs_) is_padded_with_tabs_ = is_padded_with_tabs(body_);
  if (*is_padded_with_tabs_) return;
  row.warn(field, "the cell before '{}' is empty; as in EPANET, the values after it move one column to the left",
           row[field]);
}

void RowWatch::inspect_thousands(const Record& row) const {
  for (int field = first_quantity_; field < row.last(); ++field) {
    if (!may_be_split_thousands(row, field) || !is_split_number(row, field)) continue;
    return row.warn(field, "as in EPANET, '{}' is read as two values; write thousands without a separator",
                    row.fields(field, field + 1));
  }
}

bool RowWatch::is_split_number(const Record& row, int field) const {
  if (row[field + 1].starts_with('0')) return true;
  if (gaps_with_tabs(row, 1) == row.last() - 1) return true;
  // A roughness or the rest of a setting has moved into the minor loss, which is seldom as large.
  constexpr int minor_loss_field = 6;
  constexpr double large_minor_loss = 50;
  const bool is_link = row.section() == Section::pipes || row.section() == Section::valves;
  if (is_link && field < minor_loss_field && parse_number(row[minor_loss_field]) >= large_minor_loss &&
      row.size() != previous_size_) {
    return true;
  }
  if (previous_size_ > 0 && previous_size_ >= row.size()) return false;
  std::string_view text = previous_size_ > 0 ? previous_row_ : body_.substr(row.text().data() - body_.data());
  LoneLine neighbour;
  if (previous_size_ == 0) neighbour.take_row(text);
  constexpr double clear_margin = 1;
  return neighbour.take_row(text) && neighbour.size() < row.size() &&
         unlikeness(row, neighbour, field) + clear_margin < unlikeness(row, neighbour, row.size());
}

}  // namespace loopflow::inp
