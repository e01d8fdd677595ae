#include "io/inp/text/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/decimals.hpp"
#include "io/inp/text/encoding.hpp"
#include "io/inp/text/limits.hpp"

namespace loopflow::inp {
namespace {

std::string_view without_plus(std::string_view text) {
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

struct ClockParts {
  double hours = 0;
  int count = 0;
};

std::optional<ClockParts> parse_clock_parts(std::string_view time) {
  constexpr std::array<double, 3> parts_per_hour{1, 60, 3600};
  ClockParts parts;
  while (!time.empty()) {
    const std::string_view part = time.substr(0, time.find(':'));
    time.remove_prefix(std::min(part.size() + 1, time.size()));
    if (part.empty()) continue;
    const std::optional<double> value = parse_number(part);
    if (!value || *value < 0) return {};
    // EPANET ignores a fourth part, which is harmless only if it is zero.
    if (parts.count == std::ssize(parts_per_hour))
      return *value == 0 && time.empty() ? std::optional(parts) : std::nullopt;
    parts.hours += *value / parts_per_hour[parts.count++];
  }
  return parts.count > 0 ? std::optional(parts) : std::nullopt;
}

/// "8AM" or "90min".
std::optional<Hours> parse_joined_hours(std::string_view text) {
  const std::size_t unit = text.find_first_not_of("0123456789.:");
  if (unit == std::string_view::npos) return {};
  const std::optional<Hours> hours = parse_hours(text.substr(0, unit), text.substr(unit));
  return hours ? std::optional(Hours{hours->value, true}) : std::nullopt;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  text = without_plus(text);
  double value = 0;
  const auto [end, error] = read_double(text, value);
  if (end != text.data() + text.size()) return {};
  // Some programs write an uninitialised value as one too small for a double.
  if (error == std::errc::result_out_of_range && text.find('-', 1) != std::string_view::npos) return 0.0;
  if (error != std::errc() || !(std::abs(value) <= max_magnitude)) return {};
  return value;
}

std::string describe_bad_number(std::string_view text) {
  if (text.empty()) return "a number is missing";
  std::string with_points(text);
  std::replace(with_points.begin(), with_points.end(), ',', '.');
  if (parse_number(with_points)) {
    return fmt::format("'{}' has a comma; if it is a decimal comma write {}, and write thousands without a separator",
                       text, with_points);
  }
  if (text.find(',') != std::string::npos) {
    return fmt::format("'{}' has a comma; write a decimal point, no thousands separator, and blanks between values",
                       text);
  }
  if (is_grouped_number(text)) {
    return fmt::format(
        "'{}' has a no-break space; write thousands without a separator, and plain blanks between values", text);
  }
  constexpr std::string_view minus_sign = "\xE2\x88\x92";
  constexpr std::string_view en_dash = "\xE2\x80\x93";
  if (text.starts_with(minus_sign) || text.starts_with(en_dash)) {
    return fmt::format("'{}' starts with a typographic dash; write a plain minus sign (-)", text);
  }
  const std::string_view bare = without_plus(text);
  double value = 0;
  if (read_double(bare, value).ptr != bare.data() + bare.size()) {
    return fmt::format("'{}' is not a number", text);
  }
  if (!std::isfinite(value)) return fmt::format("'{}' is not a finite number", text);
  return fmt::format("'{}' is out of range; the limit is {:g}", text, max_magnitude);
}

std::int64_t leading_integer(std::string_view text) {
  text = without_plus(text);
  std::int64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::optional<Hours> parse_hours(std::string_view time, std::string_view unit) {
  const std::optional<ClockParts> parts = parse_clock_parts(time);
  if (!parts) return unit.empty() ? parse_joined_hours(time) : std::nullopt;
  const double hours = parts->hours;
  if (unit.empty()) return Hours{hours};
  if (has_prefix(unit, "HOU")) return Hours{hours, parts->count > 1};
  if (has_prefix(unit, "HR")) return Hours{hours, true};
  if (has_prefix(unit, "AM") && hours < 13) return Hours{hours >= 12 ? hours - 12 : hours};
  if (has_prefix(unit, "PM") && hours < 24) return Hours{hours >= 12 ? hours : hours + 12, hours >= 13};
  if (parts->count > 1) return {};
  if (has_prefix(unit, "SEC")) return Hours{hours / 3600};
  if (has_prefix(unit, "MIN")) return Hours{hours / 60};
  if (has_prefix(unit, "DAY")) return Hours{hours * 24};
  return {};
}

IdRange::IdRange(std::string_view first, std::string_view last)
    : first_(first), last_(last), first_number_(leading_integer(first)), last_number_(leading_integer(last)) {}

bool IdRange::contains(std::string_view id) const {
  if (first_number_ <= 0 || last_number_ <= 0) return first_ <= id && id <= last_;
  const std::int64_t number = leading_integer(id);
  return first_number_ <= number && number <= last_number_;
}

}  // namespace loopflow::inp
