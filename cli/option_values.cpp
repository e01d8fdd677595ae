#include "cli/option_values.hpp"

#include <stdexcept>

#include "io/inp/text/values.hpp"
#include "io/results/words.hpp"

namespace loopflow::cli {

std::optional<Seconds> time_option(const std::string& option, const std::string& text) {
  const std::optional<Seconds> time = to_elapsed_time(text);
  if (!time && !text.empty()) throw std::invalid_argument(option + " takes hours, H:MM or H:MM:SS, not " + text);
  return time;
}

std::optional<Seconds> duration_option(const std::string& option, const std::string& text) {
  constexpr Seconds longest = 100'000 * seconds_per_hour;
  const std::optional<Seconds> duration = time_option(option, text);
  if (duration == 0 || duration > longest) throw std::invalid_argument(option + " must be above 0, and at most 100000");
  return duration;
}

std::optional<double> number_option(const std::string& option, const std::string& text) {
  const std::optional<double> value = inp::parse_number(text);
  if (!value && !text.empty()) throw std::invalid_argument(option + " takes a number in the model's unit, not " + text);
  return value;
}

std::optional<double> positive_option(const std::string& option, const std::string& text) {
  const std::optional<double> value = number_option(option, text);
  if (value && *value <= 0) throw std::invalid_argument(option + " must be above 0");
  return value;
}

}  // namespace loopflow::cli
