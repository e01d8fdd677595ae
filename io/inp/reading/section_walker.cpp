#include "io/inp/reading/section_walker.hpp"

namespace loopflow::inp {

std::size_t SectionWalker::count(Sections sections, std::size_t limit) const {
  // An element's line is seldom shorter than this, so shorter ones are probably blank and worth leaving out.
  constexpr std::size_t least_line_bytes = 12;
  std::size_t lines = 0;
  std::size_t bytes = 0;
  for (const Block& block : blocks_) {
    if (!is_among(block, sections)) continue;
    lines += block.line_count;
    bytes += block.body.size();
  }
  if (lines <= limit && lines * least_line_bytes <= bytes) return lines;
  lines = 0;
  for (const Block& block : blocks_) {
    if (is_among(block, sections)) lines += count_data_lines(block.body);
  }
  return lines;
}

void SectionWalker::begin(const Block& block) {
  record_.enter(block);
  ahead_.begin(block);
  watch_.begin(block);
  overflow_ = {};
  parts_words_ = holds_settings(block.section) && !record_.strict();
}

void SectionWalker::tell_of_parting() const {
  std::string words;
  for (int field = 0; field < record_.size(); ++field) {
    const bool is_keyword = field == 0 || (field == 1 && field < record_.last() && is_second_keyword(record_[1]));
    words += field > 0 ? " " : "";
    for (const char letter : record_[field]) words += is_keyword ? upper_case(letter) : letter;
  }
  record_.reinterpret(whole_line, "read as {}; without blanks between its words, EPANET skips or refuses the line",
                      words);
}

void SectionWalker::mend_line() {
  const bool has_list = record_.section() == Section::patterns || record_.section() == Section::report;
  if (record_.size() > epanet_line_fields && has_list && overflow_.empty()) {
    record_.warn(epanet_line_fields, "EPANET silently drops all but the first {} of this line's {} fields; {}",
                 epanet_line_fields, record_.size(),
                 record_.strict() ? "so does --strict" : "all are read here, so results may differ from EPANET's");
    if (!record_.strict() && record_.section() == Section::patterns) {
      record_.depart("long_line", "all of the pattern's factors are read, where EPANET drops those after the 39th",
                     "pattern");
    }
  } else if (record_.text().size() > epanet_line_bytes && !record_.strict() && record_.section() != Section::title &&
             trimmed(record_.text()).size() > epanet_line_bytes) {
    record_.depart("long_line", "the line is read whole, where EPANET breaks it after 1023 bytes");
  }
  if (record_.strict()) {
    cut_as_epanet_does();
  } else if (record_.ends_in_stray_quote() && record_.section() != Section::title) {
    record_.tolerate(201, record_.last(), "read as a comment",
                     "a stray quotation mark, as spreadsheets leave around a semicolon");
    record_.keep_fields(record_.last());
  }
}

/// EPANET takes the rest of an overlong line for a line of its own.
void SectionWalker::cut_as_epanet_does() {
  if (overflow_.empty() && record_.text().size() > epanet_line_bytes) {
    record_.warn(whole_line, "EPANET breaks this line after {} bytes; so does --strict", epanet_line_bytes);
    overflow_ = record_.text();
  }
  if (!overflow_.empty()) {
    std::string_view piece = overflow_.substr(0, epanet_line_bytes);
    overflow_.remove_prefix(piece.size());
    record_.take_from(piece, piece_edges_);
    record_.hash_count = 0;
  }
  record_.keep_fields(epanet_line_fields);
}

}  // namespace loopflow::inp
