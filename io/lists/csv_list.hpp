#pragma once

// A list as a spreadsheet saves it: with any separator, a byte-order mark, rows of title, a heading or none, and
// columns that are of no interest.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/network.hpp"
#include "io/inp/text/encoding.hpp"
#include "io/lists/csv_rows.hpp"

namespace loopflow {

/// A list's bytes, and the name by which messages call it.
struct ListText {
  /// Throws error 302 if the file cannot be read.
  static ListText of_file(const std::string& path);

  std::string name;
  std::string bytes;
};

struct ListColumn {
  /// What a heading may call it, the likeliest first. Letter case, blanks for underscores and a unit do not count.
  std::vector<std::string_view> names;
  bool is_required = true;
};

class CsvList {
 public:
  /// How a row's first cell relates to what the list is about.
  enum class Likeness : std::uint8_t { none, near_miss, match };

  /// A list without a heading has the required columns in the order given, and `likeness` tells its rows from a title.
  /// Without that function it must have a heading. The text must outlive the list.
  CsvList(const ListText& text, const std::vector<ListColumn>& columns,
          const std::function<Likeness(std::string_view)>& likeness = {});

  /// Returns false at the end. A list must have a row.
  bool next_row();
  /// Empty if the row or the list lacks it.
  std::string_view cell(std::size_t column) const;
  /// A cell, or part of one, as a number. It may have a decimal comma where that is beyond doubt.
  double number(std::string_view text) const;
  /// A list in a code page is taken to share that of its model, which has more text to tell it by.
  std::string utf8(std::string_view text, const Network& model) const;
  bool has_heading() const { return heading_size_.has_value(); }
  /// Those of the present row, whatever their columns.
  const std::vector<std::string_view>& cells() const { return rows_.cells(); }
  int line() const { return rows_.line(); }
  /// What stands in brackets in a column's heading.
  const std::string& unit(std::size_t column) const { return units_[column]; }

  /// Throws an Error that names the file, the present line and the cause.
  [[noreturn]] void fail(int code, const std::string& cause) const;
  /// What was passed over as a title, where no heading shows it to be one.
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  static constexpr std::size_t absent = SIZE_MAX;

  bool take_heading(const std::vector<ListColumn>& columns);
  void start_without_heading(const std::vector<ListColumn>& columns,
                             const std::function<Likeness(std::string_view)>& likeness);
  std::string place() const;

  const std::string& name_;
  inp::PlainText text_;
  TextEncoding encoding_ = text_.encoding();
  char separator_;
  CsvRows rows_;
  std::vector<std::size_t> positions_;
  std::vector<std::string> units_;
  std::optional<std::size_t> heading_size_;
  std::vector<std::string> notes_;
  bool holds_first_row_ = false;
  bool has_had_row_ = false;
};

/// A heading's name, and what follows it in brackets.
std::pair<std::string_view, std::string_view> name_and_unit(std::string_view heading);

/// Whether a word is a name, if letter case is free and a blank or a hyphen may stand for an underscore.
bool is_spelling_of(std::string_view word, std::string_view name);

}  // namespace loopflow
