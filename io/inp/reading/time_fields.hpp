#pragma once

// A time on a line of [TIMES], a control or a rule.

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

struct TimeFields {
  /// The first and the last that the time may take up.
  int first = 0;
  int last = 0;
  /// Where EPANET looks for the number, and for its unit.
  int number = 0;
  int unit = whole_line;
  bool is_time_of_day = false;
};

/// What all of the fields plainly mean, and otherwise what EPANET makes of its two. `code` is that of a failure.
double read_hours(const Record& record, const TimeFields& fields, int code);

}  // namespace loopflow::inp
