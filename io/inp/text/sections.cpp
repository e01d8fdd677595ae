#include "io/inp/text/sections.hpp"

#include <algorithm>
#include <array>

#include "io/inp/text/line.hpp"
#include "io/inp/text/spelling.hpp"
#include "io/inp/text/values.hpp"
#include "io/text.hpp"

namespace loopflow::inp {
namespace {

constexpr std::array<std::string_view, static_cast<std::size_t>(Section::unknown)> section_names{
    "[TITLE]",     "[JUNCTIONS]", "[RESERVOIRS]", "[TANKS]",    "[PIPES]",    "[PUMPS]",  "[VALVES]",  "[CONTROLS]",
    "[RULES]",     "[DEMANDS]",   "[SOURCES]",    "[EMITTERS]", "[PATTERNS]", "[CURVES]", "[QUALITY]", "[STATUS]",
    "[ROUGHNESS]", "[ENERGY]",    "[REACTIONS]",  "[MIXING]",   "[REPORT]",   "[TIMES]",  "[OPTIONS]", "[COORDINATES]",
    "[VERTICES]",  "[LABELS]",    "[BACKDROP]",   "[TAGS]",     "[LEAKAGE]",  "[END]"};

/// EPANET 2.0 knew a section by this many letters.
constexpr std::size_t significant_letters = 4;

std::string_view without_brackets(std::string_view name) {
  name.remove_prefix(1);
  return trimmed(name.substr(0, name.find(']')));
}

template <class Predicate>
Section find_section(Predicate matches) {
  return static_cast<Section>(std::find_if(section_names.begin(), section_names.end(), matches) -
                              section_names.begin());
}

bool starts_alike(std::string_view word, std::string_view full) {
  return has_prefix(word, full.substr(0, significant_letters));
}

bool is_near(std::string_view word, std::string_view full) {
  NearMiss near(word);
  near.offer(full);
  return !near.best().empty();
}

/// [CONTROL] and [RESERVIORS] are EPANET's sections, but another program's [PIPE_COSTS] is not.
Section loosely_named_section(std::string_view name) {
  const std::string_view word = without_brackets(name);
  if (!std::all_of(word.begin(), word.end(), is_ascii_letter)) return Section::unknown;
  return find_section([&](std::string_view known) {
    const std::string_view full = without_brackets(known);
    return starts_alike(word, full) && (has_prefix(full, word) || is_near(word, full));
  });
}

Block read_heading(std::string_view line) {
  Block block{.heading = trimmed(line)};
  const std::string_view data = trimmed(line.substr(0, line.find(';')));
  block.name = data.substr(0, std::min(data.find(']'), data.size()) + 1);
  block.section = find_section([&](std::string_view known) { return has_prefix(block.name, known); });
  block.exact = block.section != Section::unknown;
  if (!block.exact) block.section = loosely_named_section(block.name);
  return block;
}

/// The next bracket, at or after `from`, that is the first thing on its line.
std::size_t find_heading(std::string_view text, std::size_t from) {
  for (std::size_t at = text.find('[', from); at != std::string_view::npos; at = text.find('[', at + 1)) {
    std::size_t start = at;
    // A spreadsheet may have put the heading in quotation marks.
    if (start > 0 && text[start - 1] == '"') --start;
    while (start > 0 && text[start - 1] != '\n' && is_blank(text[start - 1])) --start;
    if (start == 0 || text[start - 1] == '\n') return at;
  }
  return text.size();
}

}  // namespace

std::string_view section_name(Section section) {
  return section == Section::unknown ? "" : section_names[static_cast<std::size_t>(section)];
}

std::vector<Block> find_blocks(std::string_view text) {
  std::vector<Block> blocks;
  std::size_t at = find_heading(text, 0);
  std::size_t line = 1 + count_line_ends(text.substr(0, at));
  while (at < text.size()) {
    const std::size_t heading_end = std::min(text.find('\n', at), text.size());
    Block block = read_heading(text.substr(at, heading_end - at));
    if (block.section == Section::end) break;
    const std::size_t body_start = std::min(heading_end + 1, text.size());
    at = find_heading(text, body_start);
    const std::size_t body_end = at < text.size() ? text.rfind('\n', at) + 1 : at;
    block.body = text.substr(body_start, body_end - body_start);
    block.heading_line = line;
    block.line_count = count_line_ends(block.body) + 1;
    line += block.line_count;
    blocks.push_back(block);
  }
  return blocks;
}

Section similar_section(std::string_view name) {
  const std::string_view word = without_brackets(name);
  return find_section([&](std::string_view known) {
    return starts_alike(word, without_brackets(known)) || is_near(word, without_brackets(known));
  });
}

}  // namespace loopflow::inp
