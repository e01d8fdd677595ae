#include "io/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "platform/code_page.hpp"

namespace loopflow {
namespace {

unsigned byte_at(std::string_view text, std::size_t at) {
  return at < text.size() ? static_cast<unsigned char>(text[at]) : 0;
}

bool is_continuation(unsigned byte) { return (byte & 0xC0) == 0x80; }

/// The bytes in the UTF-8 character that starts at `at`; 0 if none does.
std::size_t character_size(std::string_view text, std::size_t at) {
  const unsigned lead = byte_at(text, at);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (std::size_t i = 1; i < size; ++i) {
    if (!is_continuation(byte_at(text, at + i))) return 0;
  }
  const unsigned start = lead << 8 | byte_at(text, at + 1);
  const bool overlong = (lead == 0xE0 && start < 0xE0A0) || (lead == 0xF0 && start < 0xF090);
  const bool surrogate = lead == 0xED && start >= 0xEDA0;
  return overlong || surrogate || start >= 0xF490 ? 0 : size;
}

const char* code_page_by_shape(std::string_view text) {
  return looks_like_gbk(text) ? "GBK" : looks_like_other_alphabet(text) ? "CP1251" : "CP1252";
}

std::size_t utf8_prefix_size(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && character_size(text, at) > 0) at += character_size(text, at);
  return at;
}

/// Whether `text` is UTF-8 that was cut inside its last character, as EPANET cuts titles.
bool is_cut_utf8(std::string_view text, std::size_t valid_size) {
  constexpr std::size_t longest_stump = 3;
  if (text.size() - valid_size > longest_stump || byte_at(text, valid_size) < 0xC2) return false;
  for (std::size_t at = valid_size + 1; at < text.size(); ++at) {
    if (!is_continuation(byte_at(text, at))) return false;
  }
  for (std::size_t at = 0; at < valid_size; ++at) {
    if (byte_at(text, at) >= 0x80) return true;
  }
  return false;
}

}  // namespace

std::string short_id(std::string_view id) {
  if (id.size() <= max_short_id) return std::string(id);
  constexpr std::size_t kept_bytes = 22;
  std::uint32_t hash = 2166136261U;
  for (const char byte : id) hash = (hash ^ static_cast<unsigned char>(byte)) * 16777619U;
  return fmt::format("{}~{:08x}", truncated(id, kept_bytes), hash);
}

std::string_view truncated(std::string_view text, std::size_t size) {
  if (text.size() <= size) return text;
  std::size_t start = size;
  while (start > 0 && size - start < 3 && is_continuation(byte_at(text, start))) --start;
  return text.substr(0, start + character_size(text, start) > size ? start : size);
}

bool is_utf8(std::string_view text) { return utf8_prefix_size(text) == text.size(); }

bool looks_like_gbk(std::string_view text) {
  std::size_t common = 0;
  std::size_t others = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const unsigned lead = byte_at(text, at);
    if (lead < 0x80) continue;
    const unsigned trail = byte_at(text, at + 1);
    // Punctuation and the 3,755 everyday characters; but a lone pair inside a Latin word is two accented letters.
    const bool everyday = lead >= 0xA1 && lead <= 0xD7 && trail >= 0xA1;
    const bool in_word = at > 0 && is_ascii_letter(byte_at(text, at - 1)) && is_ascii_letter(byte_at(text, at + 2));
    ++(everyday && !in_word ? common : others);
    if (trail >= 0x40) ++at;
  }
  return common > 0 && common >= 2 * others;
}

bool looks_like_other_alphabet(std::string_view text) {
  constexpr std::size_t least_word = 3;
  std::size_t in_words = 0;
  std::size_t among_latin = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::size_t run = 0;
    while (byte_at(text, at + run) >= 0xC0) ++run;
    const bool touches_latin =
        (at > 0 && is_ascii_letter(byte_at(text, at - 1))) || is_ascii_letter(byte_at(text, at + run));
    if (run >= least_word || touches_latin) (run >= least_word ? in_words : among_latin) += run;
    at += run;
  }
  return in_words > among_latin;
}

std::optional<std::string_view> whole_utf8(std::string_view text) {
  const std::size_t size = utf8_prefix_size(text);
  return size == text.size() || is_cut_utf8(text, size) ? std::optional(text.substr(0, size)) : std::nullopt;
}

std::string to_utf8(std::string_view text, const TextEncoding& encoding) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return std::string(text);
  const bool is_mostly_utf8 = encoding.name == "UTF-8";
  if (is_mostly_utf8 || !encoding.other.empty()) {
    if (const std::optional<std::string_view> valid = whole_utf8(text)) return std::string(*valid);
  }
  const std::string& code_page = is_mostly_utf8 ? encoding.other : encoding.name;
  return convert_to_utf8(text, code_page.empty() ? code_page_by_shape(text) : code_page.c_str());
}

}  // namespace loopflow
