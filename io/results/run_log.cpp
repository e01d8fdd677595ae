#include "io/results/run_log.hpp"

#include <utility>

#include "io/results/words.hpp"

namespace loopflow {
namespace {

/// Removes the "12:32:34: " that starts a line of the status log.
std::optional<Seconds> take_time_stamp(std::string_view& line) {
  const std::string_view stamp = take_word(line);
  return stamp.ends_with(':') ? to_elapsed_time(stamp.substr(0, stamp.size() - 1)) : std::nullopt;
}

}  // namespace

void RunLog::add_step(LoggedStep step) {
  ++step_count;
  trial_count += step.trials;
  if (steps.size() < max_steps) steps.push_back(std::move(step));
}

void RunLog::add_event(LoggedEvent event) {
  if (events.size() < max_events) events.push_back(std::move(event));
}

void RunLog::add_warning(std::string_view text) {
  ++warning_count;
  if (warnings.size() < max_warnings) warnings.emplace_back(text);
}

std::optional<LoggedEvent> logged_event(std::string_view line) {
  const std::optional<Seconds> time = take_time_stamp(line);
  if (!time) return {};
  std::string_view after_type = line;
  take_word(after_type);
  const std::size_t action = after_type.find(" changed by ");
  const std::size_t end = std::min(action, after_type.find(" changed from "));
  if (end == std::string_view::npos) return {};
  return LoggedEvent{*time, std::string(after_type.substr(0, end)), std::string(line), end == action};
}

void RunLogReader::read_line(std::string_view line) {
  line = without_padding(line);
  if (line.starts_with("WARNING")) {
    log_->add_warning(line);
  } else if (line.starts_with("Trial ")) {
    const std::optional<double> change = to_real(line.substr(line.rfind(' ') + 1));
    if (change) changes_.push_back(static_cast<float>(*change));
  } else if (std::optional<LoggedEvent> event = logged_event(line)) {
    log_->add_event(std::move(*event));
  } else if (const std::optional<Seconds> time = take_time_stamp(line)) {
    if (!take_prefix(line, "Balanced after ") && !take_prefix(line, "Unbalanced after ")) return;
    log_->add_step({*time, to_count(take_word(line)).value_or(0), std::exchange(changes_, {})});
  }
}

}  // namespace loopflow
