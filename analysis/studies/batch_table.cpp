#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "analysis/studies/studies.hpp"
#include "analysis/studies/study_output.hpp"
#include "engine/model/error_codes.hpp"
#include "engine/model/units.hpp"
#include "engine/study/batch.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {
namespace {

using WatchChoice = TypedWatch::Choice;

/// One column of a watch: some of a scenario's watched values, reduced to one.
struct WatchColumn {
  StudyCell cell(const std::vector<double>& watched) const {
    const std::span<const double> values(watched.data() + first, count);
    if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) return NAN;
    if (choice == WatchChoice::mean) return std::reduce(values.begin(), values.end()) / static_cast<double>(count);
    const double value = choice == WatchChoice::most ? std::ranges::max(values) : std::ranges::min(values);
    return is_status ? StudyCell(std::string(scenario_status_names[static_cast<std::size_t>(value)])) : value;
  }

  StudyColumn column;
  WatchChoice choice;
  bool is_status;
  std::size_t first;
  std::size_t count;
};

std::vector<WatchColumn> watch_columns(const Network& network, const std::vector<TypedWatch>& watches,
                                       const std::vector<Seconds>& times, bool is_steady) {
  std::vector<WatchColumn> columns;
  for (std::size_t index = 0; index < watches.size(); ++index) {
    const TypedWatch& typed = watches[index];
    const std::string name = watch_name(network, typed.watch);
    const auto add = [&](const std::string& suffix, std::size_t first, std::size_t count) {
      columns.push_back({{name + suffix, watch_unit(network, typed.watch)},
                         typed.choice,
                         typed.watch.quantity == WatchedQuantity::status,
                         index * times.size() + first,
                         count});
    };
    if (is_steady && typed.watch.quantity == WatchedQuantity::quality) {
      throw Error(errc::bad_option_value, fmt::format("--watch {}: a steady state has no water quality", name));
    }
    if (typed.choice == WatchChoice::at_time && std::ranges::count(times, typed.time) == 0) {
      throw Error(errc::bad_option_value,
                  fmt::format("--watch {}: {} is not a reporting time of the run, which has them from {} to {}", name,
                              clock_label(typed.time), clock_label(times.front()), clock_label(times.back())));
    }
    if (typed.choice > WatchChoice::at_time) {
      add(typed.choice == WatchChoice::least  ? "@min"
          : typed.choice == WatchChoice::most ? "@max"
                                              : "@mean",
          0, times.size());
      continue;
    }
    for (std::size_t period = 0; period < times.size(); ++period) {
      if (typed.choice == WatchChoice::series || typed.time == times[period])
        add(is_steady ? "" : '@' + clock_label(times[period]), period, 1);
    }
  }
  return columns;
}

StudyTable batch_table(const Network& network, bool is_steady, const std::vector<WatchColumn>& watched) {
  StudyTable table{"Batch",
                   "scenario",
                   true,
                   {{"scenario"},
                    {"outcome"},
                    {"lowest_pressure", quantity_unit(network, Field::pressure), StudyColumn::Worst::low},
                    {"lowest_at"},
                    {"unmet_demand", unmet_unit(network, !is_steady).first},
                    {"cut_off"},
                    {"energy_cost", "per day"}},
                   2};
  if (!is_steady) table.columns.push_back({"lowest_time", "s"});
  for (const WatchColumn& one : watched) table.columns.push_back(one.column);
  return table;
}

StudyTable envelope_table(const Network& network) {
  return {"Lowest in any scenario",
          "junction",
          true,
          {{"id"}, {"lowest_pressure", quantity_unit(network, Field::pressure), StudyColumn::Worst::low}, {"scenario"}},
          1};
}

}  // namespace

StudySummary write_batch(const Network& network, const StudyRequest& request, Seconds duration,
                         const std::vector<TypedWatch>& watches, const NamedScenarios& scenarios) {
  const bool is_steady = duration == 0;
  const std::vector<WatchColumn> watched =
      watch_columns(network, watches, watch_times(network, request.options.time, duration), is_steady);
  StudyOutput output(network, request, batch_table(network, is_steady, watched), envelope_table(network));
  output.add_fact("Each", is_steady ? "a steady state" : fmt::format("a run of {} hrs", clock_label(duration)));
  PressureEnvelope envelope(network);
  BatchOptions options{.duration = duration, .envelope = output.has_map() ? &envelope : nullptr};
  std::tie(options.first, options.end) = request.share_of(scenarios.list.size());
  for (const TypedWatch& typed : watches) options.watches.push_back(typed.watch);

  const double pressure_unit = Units(network).pressure;
  const double demand_unit = unmet_unit(network, !is_steady).second;
  std::size_t negative = 0;
  const auto take = [&](std::size_t index, const ScenarioResult& result) {
    StudyRow row{result.lowest.node,
                 {scenarios.names[index], outcome_key(result.outcome), result.lowest.value * pressure_unit,
                  node_cell(network, result.lowest.node), result.unmet_demand * demand_unit,
                  count_cell(result.cut_off, result.outcome), result.energy_cost}};
    if (!is_steady) row.cells.emplace_back(time_cell(result.lowest, result.lowest_at));
    for (const WatchColumn& one : watched) row.cells.push_back(one.cell(result.watched));
    negative += result.lowest.value < 0 ? 1 : 0;
    output.add(row, result.outcome);
  };
  return output.record([&] {
    const StudyReport report = study_batch(network, request.options, options, scenarios.list, take);
    for (Index node = 0; node < network.junction_count; ++node) {
      if (!std::isfinite(envelope.lowest[node])) continue;
      output.add_to_map({node,
                         {node_cell(network, node), envelope.lowest[node] * pressure_unit,
                          scenarios.names[envelope.scenarios[node]]}});
    }
    if (negative > 0 && network.hydraulics.demand_model == DemandModel::demand_driven) {
      output.warn(
          fmt::format("Pressures are negative in {}. The model is demand-driven, so those demands count as met.",
                      counted(negative, "scenario")));
    }
    return report;
  });
}

}  // namespace loopflow
