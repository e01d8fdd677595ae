#include "io/report/columns.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <cstdint>

namespace loopflow {

void append_left(std::string& line, std::string_view text, std::size_t width) {
  line += text;
  if (text.size() < width) line.append(width - text.size(), ' ');
}

void append_right(std::string& line, std::string_view text, std::size_t width) {
  if (text.size() < width) line.append(width - text.size(), ' ');
  line += text;
}

void append_fixed(std::string& line, double value, std::size_t width, int decimals) {
  static constexpr std::array powers_of_ten{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};
  constexpr double largest_scaled = 1e12;
  // Below `largest_scaled` the product errs by less than this, so farther from a half it rounds as the exact one does.
  constexpr double tie_margin = 1e-3;

  const bool has_power = decimals >= 0 && decimals < static_cast<int>(powers_of_ten.size());
  const double scaled = has_power ? std::abs(value) * powers_of_ten[decimals] : largest_scaled;
  auto digits = static_cast<std::uint64_t>(scaled < largest_scaled ? scaled : 0);
  const double fraction = scaled - static_cast<double>(digits);
  if (!(scaled < largest_scaled) || std::abs(fraction - 0.5) < tie_margin) {
    line += fmt::format("{:>{}.{}f}", value, width, decimals);
    return;
  }
  digits += fraction > 0.5 ? 1 : 0;

  std::array<char, 24> text{};
  char* const end = text.data() + text.size();
  char* first = end;
  for (int place = 0; place <= decimals || digits != 0; ++place, digits /= 10) {
    if (place == decimals && place > 0) *--first = '.';
    *--first = static_cast<char>('0' + digits % 10);
  }
  if (std::signbit(value)) *--first = '-';
  append_right(line, {first, static_cast<std::size_t>(end - first)}, width);
}

}  // namespace loopflow
