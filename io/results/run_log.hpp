#pragma once

// What is known of the course of a run, from a report's status log or from watching the run.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

struct LoggedStep {
  Seconds time = 0;
  int trials = 0;
  /// The relative flow change of each trial, if known.
  std::vector<float> changes;
};

struct LoggedEvent {
  Seconds time = 0;
  std::string link;
  /// As in the report: "Pump 9 changed by Tank 2 control".
  std::string text;
  /// The action of a control or a rule, as opposed to a change of status.
  bool is_action = false;
};

/// The lists have limits, so that memory does not grow with the duration. The counts are complete.
struct RunLog {
  static constexpr std::size_t max_steps = 10'000;
  static constexpr std::size_t max_events = 1'000'000;
  static constexpr std::size_t max_warnings = 1'000;

  void add_step(LoggedStep step);
  void add_event(LoggedEvent event);
  void add_warning(std::string_view text);

  std::vector<LoggedStep> steps;
  std::vector<LoggedEvent> events;
  std::vector<std::string> warnings;
  std::int64_t step_count = 0;
  std::int64_t trial_count = 0;
  std::int64_t warning_count = 0;
};

/// The event that a line of the status log tells of, if any.
std::optional<LoggedEvent> logged_event(std::string_view line);

/// Builds a log from the lines of a report.
class RunLogReader {
 public:
  explicit RunLogReader(RunLog& log) : log_(&log) {}

  void read_line(std::string_view line);

 private:
  RunLog* log_;
  std::vector<float> changes_;
};

}  // namespace loopflow
