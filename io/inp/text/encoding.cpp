#include "io/inp/text/encoding.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "io/code_pages.hpp"
#include "io/inp/text/line.hpp"
#include "io/text.hpp"

namespace loopflow::inp {
namespace {

struct WideForm {
  std::size_t unit_bytes = 2;
  bool big_endian = false;
};

char32_t unit_at(std::string_view bytes, std::size_t at, WideForm form) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < form.unit_bytes; ++i) {
    unit = unit << 8 | static_cast<unsigned char>(bytes[at + (form.big_endian ? i : form.unit_bytes - 1 - i)]);
  }
  return unit;
}

/// By the byte-order mark or, without one, by the zero bytes of a text that is mostly ASCII.
std::optional<WideForm> find_wide_form(std::string_view bytes) {
  constexpr char32_t byte_order_mark = 0xFEFF;
  constexpr std::size_t sample_units = 256;
  for (const WideForm form : {WideForm{4, false}, WideForm{4, true}, WideForm{2, false}, WideForm{2, true}}) {
    const std::size_t units = std::min(bytes.size() / form.unit_bytes, sample_units);
    if (units > 0 && unit_at(bytes, 0, form) == byte_order_mark) return form;
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i) {
      const char32_t unit = unit_at(bytes, i * form.unit_bytes, form);
      if (unit >= '\t' && unit < 0x7F) ++ascii;
    }
    if (2 * ascii > units) return form;
  }
  return {};
}

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  const int trail_bytes = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80 >> trail_bytes | character >> 6 * trail_bytes);
  for (int i = trail_bytes - 1; i >= 0; --i) text += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
}

std::string narrow(std::string_view bytes, WideForm form) {
  constexpr char32_t replacement = 0xFFFD;
  std::string text;
  text.reserve(bytes.size() / form.unit_bytes);
  for (std::size_t at = 0; at + form.unit_bytes <= bytes.size(); at += form.unit_bytes) {
    char32_t character = unit_at(bytes, at, form);
    const char32_t next = at + 2 * form.unit_bytes <= bytes.size() ? unit_at(bytes, at + form.unit_bytes, form) : 0;
    if (character >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
      character = 0x10000 + ((character & 0x3FF) << 10 | (next & 0x3FF));
      at += form.unit_bytes;
    }
    append_utf8(text, character > 0x10FFFF || character >> 11 == 0xD800 >> 11 ? replacement : character);
  }
  return text;
}

/// Nonzero if one of `count` bytes is above 127 (bit 7) or is a CR that no LF follows (bit 0).
inline unsigned char oddities_in(const char* bytes, std::size_t count) {
  unsigned char found = 0;
  for (std::size_t i = 0; i < count; ++i) {
    found |= static_cast<unsigned char>((bytes[i] & 0x80) | ((bytes[i] == '\r') & (bytes[i + 1] != '\n')));
  }
  return found;
}

unsigned char find_oddities(std::string_view text) {
  // A fixed count lets the compiler vectorise.
  constexpr std::size_t stride = 512;
  if (text.empty()) return 0;
  unsigned char found = text.back() & 0x80;
  std::size_t at = 0;
  for (; at + stride < text.size(); at += stride) found |= oddities_in(text.data() + at, stride);
  return found | oddities_in(text.data() + at, text.size() - 1 - at);
}

/// No-break, figure, thin, zero-width, narrow no-break and ideographic spaces, and the mark of an appended file.
constexpr std::string_view spaces_in_utf8[] = {"\xC2\xA0",     "\xE2\x80\x87", "\xE2\x80\x89", "\xE2\x80\x8B",
                                               "\xE2\x80\xAF", "\xE3\x80\x80", utf8_mark};
constexpr std::string_view spaces_in_gbk[] = {"\xA1\xA1"};
constexpr std::string_view spaces_in_code_pages[] = {"\xA0"};

using Spaces = std::span<const std::string_view>;

/// The bytes of the one of `spaces` that `text` starts with; 0 if there is none.
std::size_t leading_space_size(std::string_view text, Spaces spaces) {
  const auto space =
      std::find_if(spaces.begin(), spaces.end(), [&](std::string_view bytes) { return text.starts_with(bytes); });
  return space == spaces.end() ? 0 : space->size();
}

/// The word that starts at `at`, if it is a grouped number and follows a plain blank; otherwise empty.
std::string_view grouped_number_at(std::string_view text, std::size_t at) {
  if (at == 0 || (text[at - 1] != ' ' && text[at - 1] != '\t')) return {};
  const auto ends_word = [](char byte) { return is_blank(byte) || byte == ';'; };
  const std::string_view word(text.begin() + at, std::find_if(text.begin() + at, text.end(), ends_word));
  return is_grouped_number(word) ? word : std::string_view();
}

/// Calls `visit(position, size)` for each odd space outside a comment. One that may separate thousands is left to be
/// refused, since as a blank it would shift the line's other values.
template <class Visit>
void for_each_odd_space(std::string_view text, Visit visit) {
  const bool utf8 = is_utf8(text);
  const bool gbk = !utf8 && looks_like_gbk(text);
  const Spaces spaces = utf8 ? Spaces(spaces_in_utf8) : gbk ? Spaces(spaces_in_gbk) : Spaces(spaces_in_code_pages);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == ';') at = std::min(text.find('\n', at), text.size() - 1);
    if (const std::string_view number = grouped_number_at(text, at); !number.empty()) at += number.size() - 1;
    if ((text[at] & 0x80) == 0) continue;
    // A file that was edited in two encodings has both forms.
    const bool mixed = !utf8 && !gbk && leading_space_size(text.substr(at), spaces_in_utf8) > 0;
    if (const std::size_t size = leading_space_size(text.substr(at), mixed ? spaces_in_utf8 : spaces); size > 0) {
      visit(at, size);
      at += size - 1;
    } else if (gbk && at + 1 < text.size() && (text[at + 1] & 0x80) != 0) {
      ++at;
    }
  }
}

}  // namespace

bool is_grouped_number(std::string_view word) {
  constexpr std::size_t group_size = 3;
  const auto take_digits = [&] {
    const std::size_t count = std::min(word.find_first_not_of("0123456789"), word.size());
    word.remove_prefix(count);
    return count;
  };
  if (word.starts_with('-')) word.remove_prefix(1);
  if (const std::size_t leading = take_digits(); leading == 0 || leading > group_size) return false;
  bool grouped = false;
  while (const std::size_t size =
             leading_space_size(word, spaces_in_utf8) + leading_space_size(word, spaces_in_code_pages)) {
    word.remove_prefix(size);
    if (take_digits() != group_size) return false;
    grouped = true;
  }
  if (word.starts_with('.') || word.starts_with(',')) word.remove_prefix(1);
  take_digits();
  return grouped && word.empty();
}

PlainText::PlainText(std::string_view bytes) : view_(bytes) {
  if (const std::optional<WideForm> form = find_wide_form(bytes)) {
    copy_ = narrow(bytes, *form);
    view_ = copy_;
    wide_encoding_ = form->unit_bytes == 2 ? "UTF-16" : "UTF-32";
  }
  const std::size_t mark_size = view_.starts_with(utf8_mark) ? utf8_mark.size() : 0;
  view_.remove_prefix(mark_size);
  const unsigned char oddities = find_oddities(view_);
  is_ascii_ = (oddities & 0x80) == 0;
  if ((oddities & 1) != 0) end_lines_at_carriage_returns();
}

TextEncoding PlainText::encoding(const std::optional<TextEncoding>& given) const {
  if (!wide_encoding_.empty()) return {};
  return given ? *given : is_ascii_ ? TextEncoding() : guess_encoding(view_);
}

PlainText::OddSpaces PlainText::odd_spaces() const {
  if (is_ascii_) return OddSpaces::none;
  OddSpaces found = OddSpaces::none;
  std::size_t previous_end = 0;
  for_each_odd_space(view_, [&](std::size_t at, std::size_t size) {
    const std::size_t end = at + size;
    const bool at_edge = at == previous_end || is_blank(view_[at - 1]) || end == view_.size() || is_blank(view_[end]) ||
                         view_[end] == ';';
    // In Shift JIS, Big5 and damaged UTF-8, the code pages' no-break space is also the second byte of a character.
    const bool may_end_character = size == 1 && at != previous_end && (view_[at - 1] & 0x80) != 0;
    found = std::max(found, at_edge && !may_end_character ? OddSpaces::padding : OddSpaces::inside_words);
    previous_end = end;
  });
  return found;
}

void PlainText::blank_odd_spaces() {
  std::string blanked;
  blanked.reserve(view_.size());
  std::size_t copied = 0;
  for_each_odd_space(view_, [&](std::size_t at, std::size_t size) {
    blanked.append(view_.substr(copied, at - copied)) += ' ';
    copied = at + size;
  });
  copy_ = std::move(blanked.append(view_.substr(copied)));
  view_ = copy_;
}

void PlainText::end_lines_at_carriage_returns() {
  // In a file of LF or CR LF lines, a CR with only blanks between it and an LF is debris, not one more line.
  std::string text(view_);
  for (std::size_t at = text.find('\r'); at != std::string::npos;) {
    const std::size_t next = std::min(text.find_first_not_of(" \t\r", at), text.size());
    if (next < text.size() && text[next] != '\n' && (at == 0 || text[at - 1] != '\n')) {
      std::replace(text.begin() + at, text.begin() + next, '\r', '\n');
      had_bare_carriage_returns_ = true;
    }
    at = text.find('\r', next);
  }
  copy_ = std::move(text);
  view_ = copy_;
}

}  // namespace loopflow::inp
