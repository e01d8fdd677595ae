#include "io/inp/reading/joined_words.hpp"

#include <algorithm>

#include "io/inp/text/values.hpp"

namespace loopflow::inp {
namespace {

constexpr std::string_view second_keywords[] = {"ALLOWED",    "BULK",      "CHARGE",    "CLOCKTIME",  "CORRELATION",
                                                "EFFICIENCY", "EXPONENT",  "GRAVITY",   "MULTIPLIER", "MODEL",
                                                "PATTERN",    "POTENTIAL", "PRECISION", "PRESSURE",   "PRICE",
                                                "START",      "TANK",      "TIMESTEP",  "WALL"};

/// In [TIMES] EPANET needs a second word only after these.
bool needs_second_word(std::string_view word, Section section) {
  return section != Section::times || has_prefix(word, "PATT") || has_prefix(word, "REPO");
}

std::vector<std::string_view> name_parted(const Line& line, Section section) {
  std::vector<std::string_view> words(line.size());
  for (int field = 0; field < line.size(); ++field) words[field] = line[field];
  const auto part = [&](std::size_t word, std::size_t at) {
    words.insert(words.begin() + static_cast<std::ptrdiff_t>(word) + 1, words[word].substr(at + 1));
    words[word] = words[word].substr(0, at);
  };
  if (const std::size_t at = words[0].find('='); at != std::string_view::npos && at > 0) part(0, at);
  if (const std::size_t at = words[0].find_first_of("_-"); at != std::string_view::npos &&
                                                           is_second_keyword(words[0].substr(at + 1)) &&
                                                           needs_second_word(words[0], section)) {
    part(0, at);
  }
  if (words.size() == 1 || line.is_quoted(line.size() - 1)) return words;
  // Any other word may be an ID or a path, and then its `=` is a letter.
  const std::size_t at = words[1].find('=');
  const bool has_two_words = is_second_keyword(words[1].substr(0, at));
  if (has_two_words && at != std::string_view::npos) part(1, at);
  // In [TIMES] a lone one is harmless, since EPANET looks only at the end of the line.
  const std::size_t value = has_two_words ? 2 : 1;
  if (value < words.size() && words[value].starts_with('=') && (section != Section::times || words[value] != "="))
    words[value].remove_prefix(1);
  return words;
}

}  // namespace

bool is_second_keyword(std::string_view word) {
  constexpr std::size_t least_letters = 4;
  return word.size() >= least_letters &&
         std::ranges::any_of(second_keywords, [&](std::string_view keyword) { return has_prefix(keyword, word); });
}

bool part_joined_words(Line& line, Section section, FieldEdges& edges) {
  if (line.size() == 0 || line.fields(0, line.size() - 1).find_first_of("=_-") == std::string_view::npos) return false;
  const std::vector<std::string_view> words = name_parted(line, section);
  bool is_changed = std::ssize(words) != line.size();
  for (int field = 0; field < line.size(); ++field) is_changed = is_changed || words[field] != line[field];
  if (!is_changed) return false;
  edges.clear();
  for (const std::string_view word : words) {
    const auto start = static_cast<std::uint32_t>(word.data() - line.text().data());
    if (!word.empty()) edges.insert(edges.end(), {start, start + static_cast<std::uint32_t>(word.size())});
  }
  line.divide_at(edges);
  return true;
}

}  // namespace loopflow::inp
