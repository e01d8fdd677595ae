#pragma once

#include <algorithm>
#include <initializer_list>
#include <span>

#include "io/inp/reading/look_ahead.hpp"
#include "io/inp/reading/record.hpp"
#include "io/inp/text/limits.hpp"

namespace loopflow::inp {

/// Hands the lines of chosen sections to a reader, and logs what it throws.
class SectionWalker {
 public:
  using Sections = std::initializer_list<Section>;

  SectionWalker(std::span<const Block> blocks, const Network& network, const SourceLines& lines, DiagnosticLog& log,
                bool strict)
      : blocks_(blocks), log_(log), ahead_(network), record_(network, lines, log, strict) {}

  /// Calls `read(record)` for each line with fields, in the file's order.
  template <class Read>
  void walk(Sections sections, Read read) {
    walk_all_lines(sections, [&](const Record& record) {
      if (record.size() > 0) read(record);
    });
  }

  /// The same for every line, also blank ones and comments.
  template <class Read>
  void walk_all_lines(Sections sections, Read read) {
    for (const Block& block : blocks_) {
      if (!is_among(block, sections)) continue;
      for (begin(block); advance();) {
        try {
          read(record_);
        } catch (LineError& error) {
          log_.add_error(std::move(error.diagnostic));
          if (log_.is_full()) return;
        }
      }
    }
  }

  /// No less than the number of lines with fields, and not far above it unless that is small.
  std::size_t count(Sections sections, std::size_t limit) const;

 private:
  static bool is_among(const Block& block, Sections sections) {
    return std::find(sections.begin(), sections.end(), block.section) != sections.end();
  }
  void begin(const Block& block);
  bool advance() {
    if (overflow_.empty()) {
      if (!ahead_.take(record_)) return false;
      record_.count_line();
    }
    if (record_.strict() || record_.size() > epanet_line_fields || record_.ends_in_stray_quote()) mend_line();
    return true;
  }
  void mend_line();
  void cut_as_epanet_does();

  std::span<const Block> blocks_;
  DiagnosticLog& log_;
  LookAhead ahead_;
  Record record_;
  /// In a strict reading, what remains of a line that is too long for EPANET.
  std::string_view overflow_;
  FieldEdges piece_edges_;
};

}  // namespace loopflow::inp
