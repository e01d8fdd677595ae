#include "io/inp/reading/read_controls.hpp"

#include "engine/model/units.hpp"
#include "io/inp/reading/time_fields.hpp"

namespace loopflow::inp {
namespace {

void read_control_action(const Record& record, const Link& link, const Units& units, Control& control) {
  if (link.type == LinkType::check_valve_pipe) record.fail(207, 1, "a check valve cannot be controlled");
  if (record.is(2, "OPEN") || record.is(2, "CLOSED")) {
    const bool opens = record.is(2, "OPEN");
    control.status = opens ? LinkStatus::open : LinkStatus::closed;
    if (link.type == LinkType::pump) control.setting = opens ? 1 : 0;
  } else if (link.type == LinkType::gpv) {
    record.fail(207, 1, "a GPV has no setting; it can only be OPEN or CLOSED");
  } else if (is_valve(link.type)) {
    control.status = LinkStatus::active;
    control.setting = record.number(2) / units.setting(link.type);
  } else {
    control.setting = record.non_negative(2, "the setting", 211);
    control.status = control.setting == 0 ? LinkStatus::closed : LinkStatus::open;
  }
}

void read_node_trigger(const Record& record, const Network& network, const Units& units, Control& control) {
  static constexpr Keyword directions[] = {"BELOW", "ABOVE"};
  record.require(control.enabled ? 8 : 9, "LINK id status IF NODE id ABOVE or BELOW value");
  record.expect(3, {"IF", "WHEN"});
  record.expect(4, {"NODE", {"JUNCTION", 4}, "TANK", {"RESERVOIR", 3}});
  control.node = record.node(5);
  control.trigger = record.choice<Trigger>(6, directions, "condition");
  const double unit = network.is_junction(control.node) ? units.pressure : units.length;
  control.head = network.nodes[control.node].elevation + record.number(7) / unit;
  if (is_word(record[8], "AND") || is_word(record[8], "OR")) {
    record.skip(8, "'{}' is skipped, as in EPANET; a control has one condition, and a rule can have more",
                record.fields(8, record.last()));
  }
}

}  // namespace

Control read_control(const Record& record, const Network& network) {
  record.require(6, "LINK id status, then AT TIME t, AT CLOCKTIME t or IF NODE id ABOVE or BELOW value");
  const Units units(network);
  Control control{.link = record.link(1), .enabled = !record.is(record.last(), "DISABLED")};
  record.expect(0, {"LINK", "PIPE", "PUMP", "VALVE"});
  read_control_action(record, network.links[control.link], units, control);
  const bool by_clock = record.is(4, "CLOCKTIME");
  if (!by_clock && !record.is(4, "TIME")) {
    read_node_trigger(record, network, units, control);
    return control;
  }
  control.trigger = by_clock ? Trigger::clock_time : Trigger::elapsed_time;
  record.expect(3, {"AT", "IF"});
  const int last = control.enabled ? record.last() : record.last() - 1;
  const TimeFields fields{
      .first = 5, .last = last, .number = 5, .unit = last > 5 ? 6 : whole_line, .is_time_of_day = by_clock};
  // Truncated, not rounded as in [TIMES]: EPANET acts a second early where the product falls just short.
  control.time = static_cast<Seconds>(seconds_per_hour * read_hours(record, fields, 213));
  if (by_clock) control.time %= seconds_per_day;
  return control;
}

}  // namespace loopflow::inp
