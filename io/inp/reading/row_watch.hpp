#pragma once

// What a spreadsheet does to a row, and no reader of its fields can see: semicolons between them, an empty cell, a
// blank between thousands.

#include <optional>

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

class RowWatch {
 public:
  void begin(const Block& block);
  /// Before the row is read. Throws LineError for one that must not be. Returns false if it is to be skipped.
  bool inspect(const Record& row);

 private:
  bool inspect_semicolons(const Record& row) const;
  void inspect_tabs(const Record& row);
  void inspect_thousands(const Record& row) const;
  bool is_split_number(const Record& row, int field) const;

  std::string_view body_;
  /// The first field that may start a number of which the rest would pass for the next; 0 if there is none.
  int first_quantity_ = 0;
  bool may_have_empty_cells_ = false;
  std::optional<bool> is_padded_with_tabs_;
  std::string_view previous_row_;
  int previous_size_ = 0;
};

}  // namespace loopflow::inp
