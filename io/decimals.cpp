#include "io/decimals.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

namespace loopflow {
namespace {

std::string_view take_decimal_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// 0, with nothing taken, unless a whole exponent follows.
std::int64_t take_exponent(std::string_view& text) {
  constexpr std::int64_t beyond_any = 1'000'000'000;
  if (!text.starts_with('e') && !text.starts_with('E')) return 0;
  const bool is_negative = text.substr(1).starts_with('-');
  std::string_view rest = text.substr(is_negative || text.substr(1).starts_with('+') ? 2 : 1);
  const std::string_view digits = take_decimal_digits(rest);
  std::int64_t size = 0;
  for (const char digit : digits) size = std::min(10 * size + (digit - '0'), beyond_any);
  if (!digits.empty()) text = rest;
  return is_negative ? -size : size;
}

}  // namespace

// The point is the only part of a number that a locale changes, so it is moved into the exponent.
std::from_chars_result read_double_with_strtod(std::string_view text, double& value) {
  std::string plain = text.starts_with('-') ? "-" : "";
  std::string_view rest = text.substr(plain.size());
  const std::string_view whole = take_decimal_digits(rest);
  const bool has_point = rest.starts_with('.');
  if (has_point) rest.remove_prefix(1);
  const std::string_view decimals = take_decimal_digits(rest);
  const char* end = rest.data();
  if (!whole.empty() || !decimals.empty()) {
    plain.append(whole).append(decimals).append("e").append(std::to_string(take_exponent(rest) - std::ssize(decimals)));
    const double read = std::strtod(plain.c_str(), nullptr);
    const bool is_zero = plain.find_first_not_of("-0") == plain.find('e');
    if (std::isinf(read) || (read == 0 && !is_zero)) return {rest.data(), std::errc::result_out_of_range};
    value = read;
    return {rest.data(), std::errc()};
  }
  // Only the words for infinity and NaN remain.
  if (has_point || rest.find_first_of("iInN") != 0) return {text.data(), std::errc::invalid_argument};
  const std::size_t sign_size = plain.size();
  char* word_end = nullptr;
  const double read = std::strtod(plain.append(rest).c_str(), &word_end);
  if (word_end == plain.data()) return {text.data(), std::errc::invalid_argument};
  value = read;
  return {end + (word_end - plain.data() - sign_size), std::errc()};
}

std::from_chars_result read_double(std::string_view text, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(text.data(), text.data() + text.size(), value);
#else
  return read_double_with_strtod(text, value);
#endif
}

}  // namespace loopflow
