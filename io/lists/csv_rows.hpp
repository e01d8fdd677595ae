#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace loopflow {

/// The separator that a table's text seems to have: a tab, semicolon, bar, comma or blank.
char guess_separator(std::string_view text);

/// Splits a table's text into rows and cells. Rows without content are passed over.
class CsvRows {
 public:
  /// The text must outlive it.
  CsvRows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// Returns false at the end.
  bool next();

  /// Without their padding and quotes, and without the empty ones at the end. They last until the next row.
  const std::vector<std::string_view>& cells() const { return cells_; }
  /// On which the row starts, from 1.
  int line() const { return line_; }
  /// A cell's quotes do not close, or more follows them. The row then ends with its line.
  bool is_misquoted() const { return is_misquoted_; }

 private:
  bool is_padding(char byte) const { return byte == ' ' || byte == '\r' || (byte == '\t' && separator_ != '\t'); }
  bool ends_cell(char byte) const { return byte == separator_ || byte == '\n'; }
  void skip_padding();
  std::string_view take_plain_cell();
  std::string_view take_quoted_cell();

  std::string_view rest_;
  char separator_;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;
  int line_ = 0;
  int next_line_ = 1;
  bool is_misquoted_ = false;
};

}  // namespace loopflow
