#include "analysis/compare/parting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {
namespace {

/// Of the quantities that part at the same time, a cause tells more than its effects.
auto precedence(const Parting& parting) {
  constexpr std::array order{Field::status, Field::setting, Field::flow, Field::head};
  return std::tuple(is_quality_field(parting.field), parting.values.time,
                    std::find(order.begin(), order.end(), parting.field) - order.begin());
}

/// The IDs of the links whose status or setting the runs' current periods disagree about.
std::set<std::string> disputed_links(const Network& network, const std::array<AlignedResults, 2>& runs) {
  std::set<std::string> ids;
  for (const Field field : {Field::status, Field::setting}) {
    for (Index i = 0; i < network.link_count(); ++i) {
      if (gap_beyond_rounding(runs, field, i) > 0) ids.insert(network.links[i].id);
    }
  }
  return ids;
}

/// For a run without a log: the last changes of status, up to `time`, that its periods show.
std::vector<LoggedEvent> changes_between_periods(const Network& network, AlignedResults& run, Seconds time) {
  const std::vector<Seconds>& times = run.contents().times;
  std::vector<LoggedEvent> events;
  run.load(time);
  for (auto at = std::lower_bound(times.begin(), times.end(), time); at != times.begin() && events.empty(); --at) {
    const std::vector<float> after(run.period()[Field::status].begin(), run.period()[Field::status].end());
    run.load(at[-1]);
    for (Index i = 0; i < network.link_count(); ++i) {
      const float before = run.period()[Field::status][i];
      if (!is_listed(before) || !is_listed(after[i]) || before == after[i]) continue;
      const Link& link = network.links[i];
      events.push_back({*at, link.id,
                        fmt::format("{} {} changed from {} to {} since {}", link_type_label(link.type), link.id,
                                    status_key(before), status_key(after[i]), clock_label(at[-1]))});
    }
  }
  return events;
}

bool has_event_like(const std::vector<LoggedEvent>& events, const LoggedEvent& event) {
  // Rounding alone moves the time at which a tank reaches a level by a second or so.
  constexpr Seconds slack = 2;
  auto at = std::partition_point(events.begin(), events.end(),
                                 [&](const LoggedEvent& one) { return one.time < event.time - slack; });
  for (; at != events.end() && at->time <= event.time + slack; ++at) {
    if (at->text == event.text) return true;
  }
  return false;
}

/// Best is the first event before the parting that only one of two logs has. Next is the nearest one of a disputed
/// link, which may come later in the run that has a log. Last is the latest one before the parting.
std::optional<NearbyEvent> nearest_event(const ComparisonInput& input,
                                         const std::array<std::vector<LoggedEvent>, 2>& events,
                                         const std::set<std::string>& disputed, Seconds time, bool is_action) {
  std::optional<NearbyEvent> nearest;
  std::pair<int, Seconds> best;
  for (const std::size_t run : {0, 1}) {
    for (const LoggedEvent& event : events[run]) {
      const bool is_disputed = disputed.contains(event.link);
      if (event.is_action != is_action || (event.time > time && !is_disputed)) continue;
      const bool shared = has_event_like(events[1 - run], event);
      const std::pair<int, Seconds> rank = input.both_logged() && !shared && event.time <= time
                                               ? std::pair(0, event.time)
                                               : std::pair(is_disputed ? 1 : 2, std::abs(event.time - time));
      if (nearest && rank >= best) continue;
      best = rank;
      nearest = NearbyEvent{event, {run == 0 || shared, run == 1 || shared}};
    }
  }
  return nearest;
}

}  // namespace

std::optional<Parting> find_parting(const ComparisonInput& input, std::array<AlignedResults, 2>& runs,
                                    const std::vector<QuantityDifferences>& quantities) {
  std::optional<Parting> parting;
  for (const QuantityDifferences& quantity : quantities) {
    if (quantity.agrees || !quantity.first_beyond) continue;
    Parting candidate{quantity.field, *quantity.first_beyond};
    if (!parting || precedence(candidate) < precedence(*parting)) parting = std::move(candidate);
  }
  if (!parting || runs[0].contents().network.report.statistic != Statistic::series) return parting;

  const Seconds time = parting->values.time;
  for (AlignedResults& run : runs) run.load(time);
  const std::set<std::string> disputed = disputed_links(input.reference(), runs);
  std::array<std::vector<LoggedEvent>, 2> events;
  for (const std::size_t run : {0, 1}) {
    const RunLog& log = input.runs[run].log;
    events[run] = log.steps.empty() ? changes_between_periods(input.reference(), runs[run], time) : log.events;
  }
  parting->action = nearest_event(input, events, disputed, time, true);
  parting->status_change = nearest_event(input, events, disputed, time, false);
  return parting;
}

}  // namespace loopflow
