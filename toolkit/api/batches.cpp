// Batches of scenarios, on arrays.

#include <climits>

#include "engine/study/batch.hpp"
#include "loopflow.h"
#include "toolkit/api/study_call.hpp"

namespace loopflow::toolkit {
namespace {

static_assert(LF_DEMAND_MULTIPLIER == static_cast<int>(ScenarioProperty::demand_multiplier));
static_assert(LF_WATCH_STATUS == static_cast<int>(WatchedQuantity::status));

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

struct ChangeArrays {
  const int* properties;
  const int* elements;
  const int* scales;
  const double* values;
};

ScenarioList scenarios_of(const Project& project, std::span<const int> change_counts, const ChangeArrays& given) {
  // Each property has a group for all elements.
  ScenarioList list{.groups = std::vector<std::vector<Index>>(LF_DEMAND_MULTIPLIER)};
  for (const int changes : change_counts) {
    require(changes >= 0, errc::bad_parameter);
    list.first.push_back(list.first.back() + changes);
  }
  require(
      list.first.back() == 0 || (given.properties != nullptr && given.elements != nullptr && given.values != nullptr),
      errc::bad_parameter);
  for_each_entry(list.first.back(), [&](std::size_t i) {
    const Change change{.property = enumerator(given.properties[i], ScenarioProperty::demand_multiplier),
                        .scales = given.scales != nullptr && given.scales[i] != 0,
                        .value = given.values[i]};
    add_change(project, change, given.elements[i], list);
  });
  return list;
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
    const std::span counts = array_of(change_counts, count);
    const ScenarioList list = scenarios_of(project, counts, {properties, elements, scales, values});
    const double unit = duration > 0 ? project.units.volume : project.units.flow;
    const StudyReport report =
        study_batch(project.network, study, options, list, [&](std::size_t row, const ScenarioResult& result) {
          const auto [pressure, node, when] = lowest_values(project, result.lowest, result.lowest_at);
          rows.set(row, std::array{number_of(result.outcome), pressure, node, when, result.unmet_demand * unit,
                                   number_of(result.cut_off), result.energy_cost});
          watched.set(row, result.watched);
        });
    give_account(handle, project, report);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
