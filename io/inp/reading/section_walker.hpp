#pragma once

#include <algorithm>
#include <initializer_list>
#include <span>

#include "io/inp/reading/joined_words.hpp"
#include "io/inp/reading/look_ahead.hpp"
#include "io/inp/reading/record.hpp"
#include "io/inp/reading/row_watch.hpp"
#include "io/inp/text/limits.hpp"

namespace loopflow::inp {

/// Hands the lines of chosen sections to a reader, and logs what it throws.
class SectionWalker {
 public:
  using Sections = std::initializer_list<Section>;

  SectionWalker(std::span<const Block> blocks, const Network& network, const SourceLines& lines, DiagnosticLog& log,
                bool strict)
      : blocks_(blocks), log_(log), ahead_(network), record_(network, lines, log, strict) {}

  /// Calls `read(record)` for each line with fields, in the file's order, and reports the fields that it leaves unused.
  template <class Read>
  void walk(Sections sections, Read read) {
    walk_with_comments(sections, [&](const Record& record) {
      if (record.size() > 0) read(record);
    });
  }

  /// The same for every line, also blank ones and comments.
  template <class Read>
  void walk_with_comments(Sections sections, Read read) {
    visit_lines(sections, [&] {
      if (record_.size() == 0) return read(record_);
      record_.start_reading();
      if (was_parted_) tell_of_parting();
      if (!watch_.inspect(record_)) return;
      read(record_);
      record_.account_for_fields();
    });
  }

  /// For free text, and for a second look at lines that have been walked: their fields are not watched.
  template <class Read>
  void skim(Sections sections, Read read) {
    visit_lines(sections, [&] {
      if (record_.size() > 0) read(record_);
    });
  }

  /// No less than the number of lines with fields, and not far above it unless that is small.
  std::size_t count(Sections sections, std::size_t limit) const;

 private:
  static bool is_among(const Block& block, Sections sections) {
    return std::find(sections.begin(), sections.end(), block.section) != sections.end();
  }
  template <class Visit>
  void visit_lines(Sections sections, Visit visit) {
    for (const Block& block : blocks_) {
      if (!is_among(block, sections)) continue;
      for (begin(block); advance();) {
        try {
          visit();
        } catch (LineError& error) {
          log_.add_error(std::move(error.diagnostic));
          if (log_.is_full()) return;
        }
      }
    }
  }
  void begin(const Block& block);
  bool advance() {
    if (overflow_.empty()) {
      if (!ahead_.take(record_)) return false;
      record_.count_line();
    }
    if (record_.strict() || record_.size() > epanet_line_fields || record_.ends_in_stray_quote()) mend_line();
    was_parted_ = parts_words_ && part_joined_words(record_, record_.section(), piece_edges_);
    return true;
  }
  void mend_line();
  void tell_of_parting() const;
  void cut_as_epanet_does();

  std::span<const Block> blocks_;
  DiagnosticLog& log_;
  LookAhead ahead_;
  Record record_;
  RowWatch watch_;
  bool parts_words_ = false;
  bool was_parted_ = false;
  /// In a strict reading, what remains of a line that is too long for EPANET.
  std::string_view overflow_;
  FieldEdges piece_edges_;
};

}  // namespace loopflow::inp
