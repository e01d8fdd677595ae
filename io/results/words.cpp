#include "io/results/words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/decimals.hpp"
#include "io/inp/text/values.hpp"

namespace loopflow {
namespace {

constexpr std::string_view padding_characters = " \t\r\f";

bool is_all_of(std::string_view word, std::from_chars_result read) {
  return read.ec == std::errc() && read.ptr == word.data() + word.size();
}

}  // namespace

std::string_view without_padding(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(padding_characters), text.size()));
  return text.substr(0, text.find_last_not_of(padding_characters) + 1);
}

std::string_view take_word(std::string_view& text) {
  text = without_padding(text);
  const std::string_view word = text.substr(0, text.find_first_of(padding_characters));
  text = without_padding(text.substr(word.size()));
  return word;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool same_letters(std::string_view first, std::string_view second) { return inp::is_word(first, second); }

bool has_extension(std::string_view path, std::string_view extension) {
  return path.size() >= extension.size() && same_letters(path.substr(path.size() - extension.size()), extension);
}

std::optional<double> to_real(std::string_view word) {
  double value = 0;
  return is_all_of(word, read_double(word, value)) ? std::optional(value) : std::nullopt;
}

std::optional<int> to_count(std::string_view word) {
  int value = 0;
  const bool is_read = is_all_of(word, std::from_chars(word.data(), word.data() + word.size(), value));
  return is_read && !word.starts_with('-') ? std::optional(value) : std::nullopt;
}

std::optional<Seconds> to_elapsed_time(std::string_view word) {
  constexpr double most_hours = 1e9;
  const std::optional<inp::Hours> hours = inp::parse_hours(word, {});
  if (!hours || !(hours->value >= 0 && hours->value <= most_hours)) return {};
  return std::llround(hours->value * seconds_per_hour);
}

}  // namespace loopflow
