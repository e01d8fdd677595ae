#include "io/lists/csv_rows.hpp"

#include <algorithm>

namespace loopflow {

char guess_separator(std::string_view text) {
  constexpr int sampled_rows = 50;
  constexpr std::size_t sampled_bytes = 1 << 16;
  // Excel's own hint.
  constexpr std::string_view hint = "sep=";
  if (text.starts_with(hint) && text.size() > hint.size() && text[hint.size()] != '\n') return text[hint.size()];

  int rows = 0;
  const auto rows_split_by = [&](char separator) {
    CsvRows sample(text.substr(0, sampled_bytes), separator);
    int split = 0;
    for (rows = 0; rows < sampled_rows && sample.next(); ++rows)
      split += sample.cells().size() > 1 && !sample.is_misquoted() ? 1 : 0;
    return split;
  };
  // Of equals the comma comes last, since it may be a decimal one.
  char best = ',';
  int most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    const int split = rows_split_by(separator);
    if (split > most) best = separator;
    most = std::max(most, split);
  }
  if (most == 0) {
    // A spreadsheet also saves the empty cells beside a single column.
    const std::size_t first = text.substr(0, sampled_bytes).find_first_of("\t;|,");
    if (first != std::string_view::npos) return text[first];
  }
  const int by_blanks = rows_split_by(' ');
  return 2 * most < rows && 2 * by_blanks > rows ? ' ' : best;
}

bool CsvRows::next() {
  cells_.clear();
  unquoted_.clear();
  is_misquoted_ = false;
  while (cells_.empty() && !rest_.empty()) {
    line_ = next_line_++;
    for (bool goes_on = true; goes_on;) {
      skip_padding();
      cells_.push_back(rest_.starts_with('"') ? take_quoted_cell() : take_plain_cell());
      goes_on = !rest_.empty() && rest_.front() != '\n';
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  }
  return !cells_.empty();
}

void CsvRows::skip_padding() {
  while (!rest_.empty() && is_padding(rest_.front())) rest_.remove_prefix(1);
}

std::string_view CsvRows::take_plain_cell() {
  std::size_t size = 0;
  while (size < rest_.size() && !ends_cell(rest_[size])) ++size;
  std::string_view cell = rest_.substr(0, size);
  rest_.remove_prefix(size);
  while (!cell.empty() && is_padding(cell.back())) cell.remove_suffix(1);
  return cell;
}

std::string_view CsvRows::take_quoted_cell() {
  std::string& cell = unquoted_.emplace_back();
  std::size_t at = 1;
  bool is_closed = false;
  while (at < rest_.size() && !is_closed) {
    const char byte = rest_[at++];
    is_closed = byte == '"' && !rest_.substr(at).starts_with('"');
    if (!is_closed) cell += byte;
    if (!is_closed && byte == '"') ++at;
  }
  while (at < rest_.size() && !ends_cell(rest_[at]) && is_padding(rest_[at])) ++at;
  if (!is_closed || (at < rest_.size() && !ends_cell(rest_[at]))) {
    is_misquoted_ = true;
    cell = rest_.substr(0, rest_.find('\n'));
    at = cell.size();
  }
  next_line_ += static_cast<int>(std::ranges::count(cell, '\n'));
  rest_.remove_prefix(at);
  return cell;
}

}  // namespace loopflow
