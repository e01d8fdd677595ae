#pragma once

// Keywords, numbers and times as the format spells them. Nothing here depends on the locale.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace loopflow::inp {

constexpr char upper_case(char letter) { return letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter; }

/// Whether `word` starts with `prefix`, in any letter case. This is how EPANET matches its keywords.
constexpr bool has_prefix(std::string_view word, std::string_view prefix) {
  if (word.size() < prefix.size()) return false;
  for (std::size_t i = 0; i < prefix.size(); ++i) {
    if (upper_case(word[i]) != upper_case(prefix[i])) return false;
  }
  return true;
}

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

/// Whether two words differ at most in letter case.
constexpr bool is_word(std::string_view word, std::string_view other) {
  return word.size() == other.size() && has_prefix(word, other);
}

/// Any decimal number, correctly rounded. Nothing for other text, NaN, or a magnitude beyond the limit.
std::optional<double> parse_number(std::string_view text);

/// Why `text` is not a number, with the remedy.
std::string describe_bad_number(std::string_view text);

/// The whole number that `text` starts with, as C's atol gives it.
std::int64_t leading_integer(std::string_view text);

struct Hours {
  double value = 0;
  /// The meaning is plain but EPANET refuses the spelling, as for "20 PM" or "1:30 HOURS".
  bool irregular = false;
};

/// Decimal hours or h:mm[:ss], with an optional unit (SEC, MIN, HOURS, DAYS) or AM or PM.
std::optional<Hours> parse_hours(std::string_view time, std::string_view unit);

/// The IDs from one to another, by number if both start with a positive one, and otherwise by their bytes.
class IdRange {
 public:
  IdRange(std::string_view first, std::string_view last);
  bool contains(std::string_view id) const;

 private:
  std::string_view first_;
  std::string_view last_;
  std::int64_t first_number_;
  std::int64_t last_number_;
};

}  // namespace loopflow::inp
