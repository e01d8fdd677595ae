#include "io/code_pages.hpp"

#include <algorithm>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "io/text.hpp"
#include "platform/code_page.hpp"

#ifdef LOOPFLOW_HAS_UCHARDET
#include <uchardet/uchardet.h>
#endif

namespace loopflow {
namespace {

enum class Script : std::uint8_t { latin, alphabet, double_byte };

struct CodePage {
  std::string_view detected_as;
  const char* name;
  Script script;
};

/// Models come from Windows, so each ISO set that the detector names stands for the code page that extends it.
constexpr CodePage code_pages[] = {
    {"WINDOWS-1250", "CP1250", Script::latin},    {"ISO-8859-2", "CP1250", Script::latin},
    {"ISO-8859-9", "CP1254", Script::latin},      {"ISO-8859-3", "CP1254", Script::latin},
    {"WINDOWS-1257", "CP1257", Script::latin},    {"ISO-8859-13", "CP1257", Script::latin},
    {"WINDOWS-1251", "CP1251", Script::alphabet}, {"WINDOWS-1253", "CP1253", Script::alphabet},
    {"ISO-8859-7", "CP1253", Script::alphabet},   {"WINDOWS-1255", "CP1255", Script::alphabet},
    {"WINDOWS-1256", "CP1256", Script::alphabet}, {"TIS-620", "CP874", Script::alphabet},
    {"ISO-8859-11", "CP874", Script::alphabet},   {"GB18030", "GBK", Script::double_byte},
    {"BIG5", "CP950", Script::double_byte},       {"SHIFT_JIS", "CP932", Script::double_byte},
    {"UHC", "CP949", Script::double_byte},        {"EUC-KR", "CP949", Script::double_byte}};

bool is_high(char byte) { return (byte & 0x80) != 0; }

/// A file's different words that are not ASCII.
struct ForeignWords {
  std::vector<std::string_view> utf8;
  std::size_t other_count = 0;
  /// With a blank after each.
  std::string others;
};

ForeignWords foreign_words(std::string_view text) {
  constexpr std::size_t most_words = 5000;
  constexpr std::size_t longest_word = 240;
  // No byte of a character in any code page is below this one.
  const auto ends_word = [](char byte) { return !is_high(byte) && byte < '@'; };
  ForeignWords words;
  std::set<std::string_view> seen;
  for (auto at = text.begin();
       seen.size() < most_words && (at = std::find_if(at, text.end(), is_high)) != text.end();) {
    const auto start = std::find_if(std::make_reverse_iterator(at), text.rend(), ends_word).base();
    at = std::find_if(at, text.end(), ends_word);
    const std::string_view word(start, at);
    if (word.size() > longest_word || !seen.insert(word).second) continue;
    if (whole_utf8(word)) {
      words.utf8.push_back(word);
    } else {
      ++words.other_count;
      words.others.append(word) += ' ';
    }
  }
  return words;
}

std::string detected_charset([[maybe_unused]] std::string_view sample) {
#ifdef LOOPFLOW_HAS_UCHARDET
  // The detector holds back its verdict on a few characters.
  constexpr std::size_t least_bytes = 400;
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  for (std::size_t fed = 0; fed < least_bytes; fed += sample.size())
    uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
#else
  // A model is likely to come from the user's own part of the world.
  const auto own = std::ranges::find(code_pages, system_code_page(), &CodePage::name);
  return own == std::end(code_pages) ? "" : std::string(own->detected_as);
#endif
}

bool fits_code_page(std::string_view sample, const char* code_page) {
  return convert_to_utf8(sample, code_page).find("\xEF\xBF\xBD") == std::string::npos;
}

/// On a few words the detector takes Italian for Lithuanian. These bytes are letters east of Germany, and in
/// Windows-1252 symbols or rare letters.
bool has_eastern_letter(std::string_view sample) {
  constexpr std::string_view eastern =
      "\x8A\x8D\x8E\x8F\x9A\x9D\x9E\x9F\xA3\xA5\xAF\xB9\xBC\xBE\xD0\xD8\xDD\xDE\xF0\xF5\xF8\xFB\xFD\xFE";
  for (std::size_t at = 0; at + 1 < sample.size(); ++at) {
    const bool follows_letter = at > 0 && is_ascii_letter(sample[at - 1]);
    const bool precedes_letter = is_ascii_letter(sample[at + 1]);
    // The Polish l with a stroke is also the 3 of m3.
    if (sample[at] == '\xB3' && (precedes_letter || (follows_letter && (sample[at - 1] | 0x20) != 'm'))) return true;
    if (eastern.find(sample[at]) != std::string_view::npos && (follows_letter || precedes_letter)) return true;
  }
  return false;
}

/// Accented letters and symbols mostly stand alone, and the bytes of East Asian text never do.
bool has_mostly_pairs(std::string_view sample) {
  std::ptrdiff_t balance = 0;
  for (std::size_t at = 0; at + 1 < sample.size(); ++at) {
    if (is_high(sample[at])) balance += is_high(sample[++at]) ? 2 : -1;
  }
  return balance >= 0;
}

/// The detector's verdict, where the shape of the text bears it out.
CodePage likely_code_page(std::string_view sample) {
  const auto detected = std::ranges::find(code_pages, detected_charset(sample), &CodePage::detected_as);
  if (detected != std::end(code_pages) && fits_code_page(sample, detected->name)) {
    const bool is_alphabet = looks_like_other_alphabet(sample);
    if (detected->script == Script::double_byte ? has_mostly_pairs(sample)
        : detected->script == Script::alphabet  ? is_alphabet
                                                : !is_alphabet && has_eastern_letter(sample)) {
      return *detected;
    }
  }
  // A title may end in half a character.
  constexpr std::size_t long_sample = 100;
  if (looks_like_gbk(sample) && (sample.size() > long_sample || fits_code_page(sample, "GBK")))
    return {{}, "GBK", Script::double_byte};
  return looks_like_other_alphabet(sample) ? CodePage{{}, "CP1251", Script::alphabet}
                                           : CodePage{{}, "CP1252", Script::latin};
}

/// Whether a word of UTF-8 has neighbouring letters of two alphabets, as Chinese in GBK has where it passes for UTF-8.
bool mixes_alphabets(std::string_view word) {
  // The first bytes at which Latin, Greek, Cyrillic, Armenian, Hebrew, Arabic and the longer characters start.
  constexpr unsigned char starts[] = {0xC3, 0xCE, 0xD0, 0xD4, 0xD7, 0xD8, 0xE0};
  const auto alphabet = [&](std::size_t at) { return std::ranges::upper_bound(starts, word[at] & 0xFF) - starts; };
  const auto is_letter = [&](std::size_t at) { return alphabet(at) > 0 && alphabet(at) < std::ssize(starts); };
  for (std::size_t at = 0; at + 2 < word.size(); ++at) {
    if (is_letter(at) && is_letter(at + 2) && alphabet(at) != alphabet(at + 2)) return true;
  }
  return false;
}

bool has_long_character(std::string_view word) {
  return std::ranges::any_of(word, [](unsigned char byte) { return byte >= 0xE0; });
}

}  // namespace

bool detects_code_pages() {
#ifdef LOOPFLOW_HAS_UCHARDET
  return true;
#else
  return false;
#endif
}

TextEncoding guess_encoding(std::string_view text) {
  const ForeignWords words = foreign_words(text);
  if (words.other_count == 0) {
    const auto is_chinese = [](std::string_view word) {
      return std::ranges::all_of(word,
                                 [](unsigned char byte) { return byte < 0x80 || (byte >= 0xA1 && byte <= 0xD7); });
    };
    const bool is_gbk = std::ranges::any_of(words.utf8, mixes_alphabets) && std::ranges::all_of(words.utf8, is_chinese);
    return is_gbk ? TextEncoding{.name = "GBK", .is_guessed = true} : TextEncoding{};
  }
  const CodePage page = likely_code_page(words.others);
  // One in five Chinese characters is also a character of UTF-8, and now and then a short word in any code page is.
  const std::size_t utf8_count =
      page.script == Script::double_byte ? std::ranges::count_if(words.utf8, has_long_character) : words.utf8.size();
  constexpr std::size_t words_per_accident = 50;
  if (utf8_count >= words.other_count) return {"UTF-8", page.name, true};
  return {page.name, utf8_count * words_per_accident > words.other_count ? "UTF-8" : "", true};
}

std::optional<TextEncoding> encoding_named(std::string_view name) {
  constexpr std::pair<std::string_view, std::string_view> aliases[] = {
      {"UTF8", "UTF-8"}, {"CP65001", "UTF-8"}, {"LATIN1", "CP1252"}, {"ISO88591", "CP1252"}, {"GB2312", "GBK"},
      {"CP936", "GBK"},  {"BIG5", "CP950"},    {"SJIS", "CP932"},    {"SHIFTJIS", "CP932"},  {"EUCKR", "CP949"}};
  std::string plain;
  for (const char letter : name) plain += is_ascii_letter(letter) ? static_cast<char>(letter & ~0x20) : letter;
  std::string key = plain;
  std::erase_if(key, [](char letter) { return letter == '-' || letter == '_'; });
  if (key.starts_with("WINDOWS")) key.erase(0, key.find('S') + 1);
  if (key.find_first_not_of("0123456789") == std::string::npos) key.insert(0, "CP");
  const auto alias = std::ranges::find(aliases, key, &std::pair<std::string_view, std::string_view>::first);
  if (alias != std::end(aliases)) return TextEncoding{.name = std::string(alias->second)};
  if (key.starts_with("CP")) plain = key;
  constexpr std::string_view ascii = "[Az] 09;+\n";
  if (!has_code_page(plain.c_str()) || convert_to_utf8(ascii, plain.c_str()) != ascii) return {};
  return TextEncoding{.name = plain};
}

std::string encoding_label(const TextEncoding& encoding) {
  if (encoding.name == "UTF-8" && encoding.other.empty()) return {};
  return encoding.name + (encoding.other.empty() ? "" : " with some " + encoding.other) +
         (encoding.is_guessed ? ", guessed; --encoding names another" : "");
}

}  // namespace loopflow
