#include "io/inp/text/typed_time.hpp"

#include <algorithm>
#include <string>

#include "io/inp/text/line.hpp"
#include "io/inp/text/values.hpp"
#include "io/text.hpp"
#include "platform/code_page.hpp"

namespace loopflow::inp {
namespace {

constexpr std::string_view time_characters = "0123456789.:";

/// What Windows calls the halves of a day, without points and blanks. EPANET's editor writes these into a model.
struct HalfDayWords {
  std::string_view before_noon;
  std::string_view after_noon;
  const char* code_page = nullptr;
};

constexpr HalfDayWords half_day_words[] = {
    {"AM", "PM"},
    {"vm", "nm"},                     // Afrikaans
    {"PD", "MD"},                     // Albanian
    {"dop", "odp"},                   // Czech
    {"ap", "ip"},                     // Finnish
    {"vorm", "nachm"},                // German
    {"de", "du"},                     // Hungarian
    {"PG", "PTG"},                    // Malay
    {"dop", "pop"},                   // Slovene
    {"fm", "em"},                     // Swedish
    {"SA", "CH"},                     // Vietnamese
    {"ص", "م", "CP1256"},             // Arabic
    {"上午", "下午", "GBK"},          // Chinese
    {"上午", "下午", "CP950"},        // Chinese, traditional
    {"πμ", "μμ", "CP1253"},           // Greek
    {"ΠΜ", "ΜΜ", "CP1253"},           // Greek, in capitals
    {"पूर्वाह्न", "अपराह्न"},             // Hindi
    {"午前", "午後", "CP932"},        // Japanese
    {"오전", "오후", "CP949"},        // Korean
    {"قظ", "بظ", "CP1256"},           // Persian
    {"ก่อนเที่ยง", "หลังเที่ยง", "CP874"},  // Thai
    {"ÖÖ", "ÖS", "CP1254"},           // Turkish
    {"öö", "ös", "CP1254"},           // Turkish, in small letters
    {"дп", "пп", "CP1251"},           // Ukrainian
};

struct TimeUnit {
  std::string_view name;
  double hours;
};

constexpr TimeUnit time_units[] = {{"SECONDS", 1.0 / 3600},
                                   {"SECS", 1.0 / 3600},
                                   {"MINUTES", 1.0 / 60},
                                   {"MINS", 1.0 / 60},
                                   {"HOURS", 1},
                                   {"HRS", 1},
                                   {"DAYS", 24},
                                   {"WEEKS", 7 * 24}};

/// Takes out what may vary in a word for a half of the day: points, and spaces of any kind.
std::string bare_word(std::string_view word) {
  std::string bare(word);
  for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF"}) {
    for (std::size_t at = 0; (at = bare.find(space, at)) != std::string::npos;) bare.erase(at, space.size());
  }
  std::erase_if(bare, [](char byte) { return byte == '.' || is_blank(byte); });
  return bare;
}

std::optional<bool> is_after_noon(std::string_view word) {
  const std::string bare = bare_word(word);
  for (const HalfDayWords& words : half_day_words) {
    const std::string native = words.code_page == nullptr ? bare : convert_to_utf8(bare, words.code_page);
    if (is_word(bare, words.before_noon) || native == words.before_noon) return false;
    if (is_word(bare, words.after_noon) || native == words.after_noon) return true;
  }
  return {};
}

/// Removes a number or an h:mm from the start of `text`, and returns it without any blanks beside its colons.
std::string take_figure(std::string_view& text) {
  std::string figure;
  do {
    const std::size_t size = std::min(text.find_first_not_of(time_characters), text.size());
    figure += text.substr(0, size);
    text = trimmed(text.substr(size));
  } while (!text.empty() && (text.front() == ':' || (figure.ends_with(':') && is_digit(text.front()))));
  return figure;
}

/// Any start of a unit's name will do. Returns its hours, or 0.
double take_time_unit(std::string_view& text) {
  const std::string_view word(text.begin(), std::ranges::find_if_not(text, is_ascii_letter));
  const auto unit = std::ranges::find_if(time_units, [&](const TimeUnit& one) { return has_prefix(one.name, word); });
  if (word.empty() || unit == std::end(time_units)) return 0;
  text = trimmed(text.substr(std::min(text.find_first_not_of(".,", word.size()), text.size())));
  return unit->hours;
}

/// Figures with falling units. The last may lack its unit where that is plain: 1h30, or 2 days 12:00.
std::optional<double> parse_time_span(std::string_view text) {
  double sum = 0;
  std::optional<double> last_unit;
  while (!text.empty()) {
    const bool follows_closely = last_unit && !is_blank(*(text.data() - 1));
    const std::string figure = take_figure(text);
    const std::optional<Hours> value = parse_hours(figure, {});
    const bool has_colon = figure.find(':') != std::string::npos;
    double unit = take_time_unit(text);
    if (unit == 0 && text.empty())
      unit = has_colon || !last_unit ? 1 : follows_closely && last_unit == 1 ? 1.0 / 60 : 0;
    if (!value || unit == 0 || (has_colon && unit != 1) || (last_unit && unit >= *last_unit)) return {};
    sum += value->value * unit;
    last_unit = unit;
  }
  return last_unit ? std::optional(sum) : std::nullopt;
}

std::optional<double> parse_time_of_day(std::string_view text) {
  const std::size_t start = text.find_first_of("0123456789");
  if (start == std::string_view::npos) return {};
  const std::string_view before = text.substr(0, start);
  text.remove_prefix(start);
  const std::string figure = take_figure(text);
  if (before.empty() == text.empty()) return {};
  const std::optional<bool> after_noon = is_after_noon(before.empty() ? text : before);
  const std::optional<Hours> hours = after_noon ? parse_hours(figure, *after_noon ? "PM" : "AM") : std::nullopt;
  return hours ? std::optional(hours->value) : std::nullopt;
}

}  // namespace

std::optional<double> parse_typed_time(std::string_view text) {
  constexpr std::size_t longest = 80;
  if (text.size() > longest) return {};
  const std::optional<double> span = parse_time_span(trimmed(text));
  return span ? span : parse_time_of_day(trimmed(text));
}

bool looks_like_date(std::string_view word) {
  const auto has_three_parts = [&](char mark) { return std::ranges::count(word, mark) == 2; };
  return word.find_first_not_of("0123456789/-.") == std::string_view::npos &&
         std::ranges::any_of(std::string_view("/-."), has_three_parts);
}

}  // namespace loopflow::inp
