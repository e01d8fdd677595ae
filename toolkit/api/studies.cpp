// The studies, on arrays.

#include <array>
#include <climits>
#include <span>

#include "engine/model/validate.hpp"
#include "engine/study/batch.hpp"
#include "engine/study/criticality.hpp"
#include "engine/study/fire_flow.hpp"
#include "loopflow.h"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/shared_project.hpp"

namespace loopflow::toolkit {
namespace {

static_assert(LF_FAILED == static_cast<int>(Outcome::failed));
static_assert(LF_LIMIT_CUT_OFF == static_cast<int>(FireLimit::cut_off));
static_assert(LF_DEMAND_MULTIPLIER == static_cast<int>(ScenarioProperty::demand_multiplier));
static_assert(LF_WATCH_STATUS == static_cast<int>(WatchedQuantity::status));
static_assert(LF_STOPPED == errc::stopped);

template <class Value>
std::span<Value> array_of(Value* values, std::int64_t count) {
  require(count >= 0 && (values != nullptr || count == 0), errc::bad_parameter);
  return {values, static_cast<std::size_t>(count)};
}

/// The caller's table of results, all NaN until its rows come.
class ResultRows {
 public:
  ResultRows(double* values, int rows, int columns) : columns_(columns) {
    require(rows >= 0 && columns >= 0, errc::bad_parameter);
    values_ = array_of(values, std::int64_t{rows} * columns);
    std::ranges::fill(values_, NAN);
  }

  void set(std::size_t row, std::span<const double> values) const {
    std::copy_n(values.begin(), std::min(columns_, values.size()), values_.begin() + row * columns_);
  }

 private:
  std::size_t columns_;
  std::span<double> values_;
};

/// Runs a body on a project that can be simulated, with its junctions first.
template <class Body>
int with_study(EN_Project handle, long time, long duration, Body body) {
  constexpr long longest = 2'000'000'000;
  handle = or_shared(handle);
  return with_project(handle, [&](Project& project) {
    const int fault = validate(project.sorted_network()).code;
    require(fault == 0, fault);
    require(time >= 0 && time <= project.network.times.duration && duration >= 0 && duration <= longest,
            errc::bad_option_value);
    const Preferences& chosen = handle->preferences;
    StudyOptions options{.time = time, .threads = chosen.threads};
    if (chosen.progress != nullptr) {
      options.progress = [call = chosen.progress, data = chosen.progress_data](std::size_t done, std::size_t total) {
        return call(data, static_cast<int>(done), static_cast<int>(total)) == 0;
      };
    }
    body(project, options);
  });
}

/// The pressure, its junction and its time.
std::array<double, 3> lowest_values(const Project& project, const LowestPressure& lowest, Seconds time) {
  if (lowest.node == no_index) return {NAN, 0, NAN};
  return {lowest.value * project.units.pressure, static_cast<double>(project.index_of_node(lowest.node)),
          static_cast<double>(time)};
}

FireFlowOptions fire_options_of(const Project& project, const double* limits) {
  FireFlowOptions options(project.network);
  const auto take = [&](LF_FireLimit which, double& target, double unit) {
    if (limits != nullptr && !std::isnan(limits[which])) target = limits[which] / unit;
  };
  take(LF_LIMIT_MAX_FLOW, options.cap, project.units.flow);
  take(LF_LIMIT_HYDRANT_PRESSURE, options.limits.hydrant_pressure, project.units.pressure);
  take(LF_LIMIT_SYSTEM_PRESSURE, options.limits.system_pressure, project.units.pressure);
  take(LF_LIMIT_MAX_VELOCITY, options.limits.velocity, project.units.length);
  require_finite(errc::bad_option_value, options.cap, options.limits.hydrant_pressure);
  require(options.cap > 0 && options.limits.velocity > 0, errc::bad_option_value);
  return options;
}

Segments segments_of(const Project& project, int count, const int* links, const int* nodes) {
  std::vector<IsolationValve> valves;
  for (const int link : array_of(links, count)) {
    const IsolationValve valve{project.link_at(link), project.node_at(array_of(nodes, count)[valves.size()])};
    const Link& ends = project.network.links[valve.link];
    require(valve.node == ends.from || valve.node == ends.to, errc::undefined_node);
    valves.push_back(valve);
  }
  return {project.network, valves};
}

void add_change(const Project& project, Change change, int element, ScenarioList& list) {
  const bool is_of_node = is_node_property(change.property);
  if (change.property != ScenarioProperty::demand_multiplier) {
    change.is_group = element == 0;
    change.target = change.is_group ? static_cast<Index>(change.property)
                    : is_of_node    ? project.node_at(element)
                                    : project.link_at(element);
  }
  if (change.is_group && list.groups[change.target].empty())
    list.groups[change.target] = all_with_property(project.network, change.property);
  for (const Index target : list.targets(change)) {
    require(has_property(project.network, change.property, target), errc::bad_parameter);
    require(has_valid_value(project.network, change, target), is_of_node ? errc::bad_node_value : errc::bad_link_value);
  }
  list.changes.push_back(change);
}

std::vector<Watch> watches_of(const Project& project, bool is_steady, std::span<const int> quantities,
                              std::span<const int> elements) {
  std::vector<Watch> watches;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    Watch& watch = watches.emplace_back(Watch{enumerator(quantities[i], WatchedQuantity::status)});
    watch.element = watch.is_of_node() ? project.node_at(elements[i]) : project.link_at(elements[i]);
    require(watch.exists(project.network), errc::bad_parameter);
  }
  require(!is_steady || !watches_quality(watches), errc::bad_parameter);
  return watches;
}

}  // namespace

extern "C" {

int LF_setprogress(EN_Project handle, LF_Progress callback, void* user_data) {
  return with_handle(or_shared(handle), [&](Handle& state) {
    state.preferences.progress = callback;
    state.preferences.progress_data = user_data;
  });
}

int LF_fireflow(EN_Project handle, long time, const double* limits, int count, const int* junctions,
                const double* needed, int columns, double* out_results) {
  return with_study(handle, time, 0, [&](const Project& project, const StudyOptions& study) {
    const ResultRows rows(out_results, count, columns);
    const Units& units = project.units;
    std::vector<Hydrant> hydrants;
    for (const int index : array_of(junctions, count)) {
      const double flow = needed != nullptr ? needed[hydrants.size()] / units.flow : NAN;
      require(project.network.is_junction(project.node_at(index)), errc::undefined_node);
      require(!(flow < 0) && !std::isinf(flow), errc::bad_number);
      hydrants.push_back({project.node_at(index), std::isnan(flow) ? std::nullopt : std::optional(flow)});
    }
    study_fire_flow(project.network, study, fire_options_of(project, limits), hydrants,
                    [&](std::size_t row, const FireFlow& result) {
                      const AvailableFlow& available = result.available;
                      const int place = available.limit == FireLimit::velocity ? available.place + 1
                                                                               : project.index_of_node(available.place);
                      rows.set(row, std::array{number_of(result.outcome), result.static_pressure * units.pressure,
                                               available.flow * units.flow, number_of(available.limit),
                                               static_cast<double>(place), available.hydrant_pressure * units.pressure,
                                               result.needed_pressure * units.pressure});
                    });
  });
}

int LF_criticality(EN_Project handle, long time, long duration, double required_pressure, int valve_count,
                   const int* valve_links, const int* valve_nodes, int count, const int* links, int columns,
                   double* out_results) {
  return with_study(handle, time, duration, [&](const Project& project, const StudyOptions& study) {
    const ResultRows rows(out_results, count, columns);
    CriticalityOptions options{.duration = duration};
    require_finite(errc::bad_pressure_limits, required_pressure);
    if (required_pressure != 0) options.required_pressure = required_pressure / project.units.pressure;
    std::optional<Segments> segments;
    if (valve_count != 0)
      options.segments = &segments.emplace(segments_of(project, valve_count, valve_links, valve_nodes));
    std::vector<Index> shut;
    for (const int index : array_of(links, count)) shut.push_back(project.link_at(index));
    const double unit = duration > 0 ? project.units.volume : project.units.flow;
    study_criticality(project.network, study, options, shut, [&](std::size_t row, const OutageLoss& loss) {
      const auto [pressure, node, when] = lowest_values(project, loss.lowest, loss.lowest_at);
      rows.set(row, std::array{number_of(loss.outcome), loss.unmet_demand * unit, 100 * loss.unmet_share,
                               number_of(loss.cut_off), number_of(loss.short_of_pressure), pressure, node, when});
    });
  });
}

int LF_getsegments(EN_Project handle, int valve_count, const int* valve_links, const int* valve_nodes,
                   int* out_link_segments, int* out_node_segments) {
  return with_project(or_shared(handle), [&](Project& project) {
    const Network& network = project.sorted_network();
    const Segments segments = segments_of(project, valve_count, valve_links, valve_nodes);
    const std::span of_links = array_of(out_link_segments, network.link_count());
    const std::span of_nodes = array_of(out_node_segments, network.node_count());
    for (Index link = 0; link < network.link_count(); ++link) of_links[link] = segments.of_link(link) + 1;
    for (Index node = 0; node < network.node_count(); ++node)
      of_nodes[project.index_of_node(node) - 1] = segments.of_node(node) + 1;
  });
}

int LF_getwatchtimes(EN_Project handle, long time, long duration, int size, long* out_times, int* out_count) {
  return with_study(handle, time, duration, [&](const Project& project, const StudyOptions& /*study*/) {
    const std::vector<Seconds> times = watch_times(project.network, time, duration);
    output(out_count) = static_cast<int>(times.size());
    std::copy_n(times.begin(), std::min(*out_count, size), array_of(out_times, size).begin());
  });
}

int LF_batch(EN_Project handle, long time, long duration, int count, const int* change_counts, const int* properties,
             const int* elements, const int* scales, const double* values, int watch_count, const int* quantities,
             const int* watched_elements, int columns, double* out_results, double* out_watched) {
  return with_study(handle, time, duration, [&](const Project& project, const StudyOptions& study) {
    const BatchOptions options{duration, watches_of(project, duration == 0, array_of(quantities, watch_count),
                                                    array_of(watched_elements, watch_count))};
    const ResultRows rows(out_results, count, columns);
    const std::size_t watched_values = options.watches.size() * watch_times(project.network, time, duration).size();
    require(watched_values <= INT_MAX, errc::out_of_memory);
    const ResultRows watched(out_watched, count, static_cast<int>(watched_values));
    // Each property has a group for all elements.
    ScenarioList list{.groups = std::vector<std::vector<Index>>(LF_DEMAND_MULTIPLIER)};
    for (const int changes : array_of(change_counts, count)) {
      require(changes == 0 || (changes > 0 && properties != nullptr && elements != nullptr && values != nullptr),
              errc::bad_parameter);
      for (std::size_t i = list.changes.size(); i < list.first.back() + changes; ++i) {
        const ScenarioProperty property = enumerator(properties[i], ScenarioProperty::demand_multiplier);
        add_change(project, {.property = property, .scales = scales != nullptr && scales[i] != 0, .value = values[i]},
                   elements[i], list);
      }
      list.end_scenario();
    }
    const double unit = duration > 0 ? project.units.volume : project.units.flow;
    study_batch(project.network, study, options, list, [&](std::size_t row, const ScenarioResult& result) {
      const auto [pressure, node, when] = lowest_values(project, result.lowest, result.lowest_at);
      rows.set(row, std::array{number_of(result.outcome), pressure, node, when, result.unmet_demand * unit,
                               number_of(result.cut_off), result.energy_cost});
      watched.set(row, result.watched);
    });
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
