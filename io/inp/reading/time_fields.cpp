#include "io/inp/reading/time_fields.hpp"

#include "io/inp/text/limits.hpp"
#include "io/inp/text/typed_time.hpp"

namespace loopflow::inp {
namespace {

constexpr double hours_per_day = 24;

std::string hours_label(double hours) {
  const Seconds seconds = std::llround(seconds_per_hour * hours);
  const std::string label = fmt::format("{}:{:02}", seconds / seconds_per_hour, seconds / 60 % 60);
  return seconds % 60 == 0 ? label : fmt::format("{}:{:02}", label, seconds % 60);
}

void require_limited_time(const Record& record, int field, std::string_view written, double hours, int code) {
  if (hours * seconds_per_hour <= max_time) return;
  record.fail(code, field, "'{}' is beyond the limit of {} hours", written, max_time / seconds_per_hour);
}

void tolerate_spelling(const Record& record, int field, std::string_view written, double hours, int code) {
  record.tolerate(code, field, "read as " + hours_label(hours), "'{}' is not how EPANET spells a time", written);
}

/// A time of day that is written as 1800 or 6.30 is read as so many hours, which is seldom meant.
void doubt_time_of_day(const Record& record, const TimeFields& fields, std::string_view written, double hours) {
  const std::size_t start = std::min(written.find_first_of("0123456789"), written.size());
  const std::string_view figure = written.substr(start, written.find_first_not_of("0123456789.:", start) - start);
  const bool is_bare = figure.size() == written.size();
  const bool lacks_colon = figure.size() == 4 && std::ranges::all_of(figure, is_digit) && hours > 0;
  if (is_bare && lacks_colon) {
    return record.warn(fields.number, "as in EPANET, '{}' is read as {:g} hours after midnight; write {}:{}", written,
                       hours, figure.substr(0, 2), figure.substr(2));
  }
  if (hours > hours_per_day) {
    return record.warn(fields.number, "'{}' is not a time of day; as in EPANET it is read as {:g} hours after midnight",
                       written, hours);
  }
  const std::size_t point = figure.find('.');
  if (point == std::string_view::npos || point + 3 != figure.size() || figure.find(':') != std::string::npos) return;
  // Programs write quarters of an hour as decimals, but then without AM or PM.
  const std::string_view decimals = figure.substr(point + 1);
  if (decimals == "00" || decimals >= "60" || (is_bare && (decimals == "25" || decimals == "50"))) return;
  record.warn(fields.number, "as in EPANET, '{}' is read as decimal hours, which is {}; for minutes write {}:{}",
              written, hours_label(hours), figure.substr(0, point), decimals);
}

double read_as_epanet_does(const Record& record, const TimeFields& fields, const std::optional<Hours>& parsed,
                           int code) {
  const std::string_view time = record.word(fields.number);
  const std::string_view unit = record.word(fields.unit);
  const std::string written = unit.empty() ? std::string(time) : fmt::format("{} {}", time, unit);
  if (!parsed) {
    if (time.find(',') != std::string::npos) record.fail(code, fields.number, "{}", describe_bad_number(time));
    record.fail(code, fields.number,
                "'{}' is not a time; write hours, h:mm, a number and SEC, MIN, HOURS or DAYS, or h:mm AM or PM",
                written);
  }
  require_limited_time(record, fields.number, written, parsed->value, code);
  if (parsed->irregular) tolerate_spelling(record, fields.number, written, parsed->value, code);
  if (fields.is_time_of_day) doubt_time_of_day(record, fields, written, parsed->value);
  if (fields.number > fields.first && looks_like_date(record[fields.number - 1])) {
    record.warn(fields.number - 1,
                "a spreadsheet has made a date of this time; as in EPANET, '{}' is skipped and the time is read as {}",
                record.word(fields.number - 1), hours_label(parsed->value));
  }
  return parsed->value;
}

}  // namespace

double read_hours(const Record& record, const TimeFields& fields, int code) {
  const std::optional<Hours> parsed = parse_hours(record[fields.number], record[fields.unit]);
  const bool takes_all = parsed && fields.number == fields.first && std::max(fields.number, fields.unit) >= fields.last;
  const std::string_view written = fields.first <= fields.last ? record.fields(fields.first, fields.last) : "";
  const std::optional<double> meant = takes_all ? std::nullopt : parse_typed_time(written);
  if (!meant) return read_as_epanet_does(record, fields, parsed, code);

  require_limited_time(record, fields.first, written, *meant, code);
  if (!parsed || parsed->irregular) {
    tolerate_spelling(record, fields.first, written, *meant, code);
  } else if (parsed->value != *meant) {
    if (record.strict()) return read_as_epanet_does(record, fields, parsed, code);
    record.reinterpret(fields.first, "'{}' is read as {}, where EPANET reads {}", written, hours_label(*meant),
                       hours_label(parsed->value));
  }
  for (int field = fields.first; field <= fields.last; ++field) record.word(field);
  if (fields.is_time_of_day) doubt_time_of_day(record, fields, written, *meant);
  return *meant;
}

}  // namespace loopflow::inp
