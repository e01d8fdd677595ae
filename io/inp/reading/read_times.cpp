#include "io/inp/reading/read_times.hpp"

#include <algorithm>
#include <cmath>

#include "io/inp/reading/time_fields.hpp"
#include "io/inp/text/limits.hpp"

namespace loopflow::inp {
namespace {

enum class TimeKind : std::uint8_t { statistic, duration, hydraulic, quality, rule, travel, pattern, report, start };

constexpr Keyword time_words[] = {{"STATISTIC", 4}, {"DURATION", 4}, {"HYDRAULIC", 4}, words::quality, "RULE",
                                  {"MINIMUM", 4},   words::pattern,  {"REPORT", 4},    {"START", 4}};

/// The time at the end of the line, after the words of its name.
double final_hours(const Record& record, bool is_time_of_day = false) {
  static constexpr Keyword name_words[] = {"TIME", "STEP", "START", "CLOCK", "TRAVEL", "="};
  const int last = record.last();
  int first = 1;
  while (first < last && record.find(first, name_words)) ++first;
  const bool ends_in_unit = !parse_hours(record[last], {}) && last > 1 && parse_hours(record[last - 1], {});
  return read_hours(record,
                    {.first = first,
                     .last = last,
                     .number = ends_in_unit ? last - 1 : last,
                     .unit = ends_in_unit ? last : whole_line,
                     .is_time_of_day = is_time_of_day},
                    213);
}

Seconds whole_seconds(double hours) { return std::llround(seconds_per_hour * hours); }

Seconds final_time(const Record& record) { return whole_seconds(final_hours(record)); }

Seconds final_step(const Record& record) {
  const double hours = final_hours(record);
  if (whole_seconds(hours) == 0 && hours > 0) record.fail(213, record.last(), "a time step must be at least a second");
  return whole_seconds(hours);
}

/// Reads "... TIMESTEP" or "... START". Returns whether it was the step.
bool read_step_or_start(const Record& record, Seconds& step, Seconds& start) {
  static constexpr Keyword start_step[] = {{"START", 4}, {"TIMESTEP", 4}};
  const bool is_step = record.choice<bool>(1, start_step, "kind of time");
  (is_step ? step : start) = is_step ? final_step(record) : final_time(record);
  return is_step;
}

}  // namespace

TimesReader::TimesReader(Network& network) : network_(network) {
  network.times.quality_step = 0;
  network.times.rule_step = 0;
}

void TimesReader::read(const Record& record) {
  const std::optional<int> kind = record.find(0, time_words);
  if (!kind) return record.skip_unknown_keyword(record.size() < 2 ? 201 : 213, 0, time_words);
  record.require(2, "a keyword and a time");
  Times& times = network_.times;
  switch (static_cast<TimeKind>(*kind)) {
    case TimeKind::statistic:
      network_.report.statistic = record.choice<Statistic>(record.last(), words::statistics, "statistic");
      break;
    case TimeKind::duration:
      times.duration = final_time(record);
      duration_line_ = record.line_number();
      break;
    case TimeKind::hydraulic:
      times.hydraulic_step = final_step(record);
      hydraulic_step_line_ = record.line_number();
      break;
    case TimeKind::quality: times.quality_step = final_time(record); break;
    case TimeKind::rule: times.rule_step = final_time(record); break;
    case TimeKind::travel: final_time(record); break;  // EPANET 1's minimum travel time has no effect
    case TimeKind::pattern:
      if (read_step_or_start(record, times.pattern_step, times.pattern_start))
        pattern_step_line_ = record.line_number();
      break;
    case TimeKind::report: read_step_or_start(record, times.report_step, times.report_start); break;
    case TimeKind::start: times.start_clock_time = whole_seconds(final_hours(record, true)) % seconds_per_day; break;
  }
}

void TimesReader::finish(DiagnosticLog& log) {
  constexpr Seconds short_steps_per_step = 10;
  refuse_zero_steps(log);
  Times& times = network_.times;
  if (times.pattern_step == 0) times.pattern_step = seconds_per_hour;
  if (times.report_step == 0) times.report_step = times.pattern_step;
  if (times.hydraulic_step == 0) times.hydraulic_step = seconds_per_hour;
  times.hydraulic_step = std::min({times.hydraulic_step, times.pattern_step, times.report_step});
  if (times.report_start > times.duration) times.report_start = 0;
  for (Seconds* step : {&times.quality_step, &times.rule_step}) {
    *step =
        std::clamp<Seconds>(*step == 0 ? times.hydraulic_step / short_steps_per_step : *step, 1, times.hydraulic_step);
  }
  refuse_endless_run(log);
}

/// A zero step is harmless where nothing steps by it, and EPANET's editor saves such steps.
void TimesReader::refuse_zero_steps(DiagnosticLog& log) const {
  const Times& times = network_.times;
  if (times.duration == 0) return;
  if (times.hydraulic_step == 0) {
    log.add_error(general_error(213, "the hydraulic time step is zero; give one, such as 1:00", hydraulic_step_line_));
  }
  if (times.pattern_step == 0 && !network_.patterns.empty()) {
    log.add_error(general_error(213, "the pattern time step is zero; give one, such as 1:00", pattern_step_line_));
  }
}

void TimesReader::refuse_endless_run(DiagnosticLog& log) const {
  const auto check = [&](Seconds count, Seconds limit, std::string_view what) {
    if (count <= limit) return true;
    log.add_error(
        general_error(213,
                      fmt::format("the run would have {} {}, and the limit is {}; shorten it or lengthen the step",
                                  count, what, limit),
                      duration_line_));
    return false;
  };
  const Times& times = network_.times;
  if (check((times.duration - times.report_start) / times.report_step + 1, max_report_periods, "reporting periods")) {
    check(times.duration / times.hydraulic_step, max_hydraulic_steps, "hydraulic steps");
  }
}

}  // namespace loopflow::inp
