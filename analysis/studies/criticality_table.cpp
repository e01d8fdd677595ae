#include <fmt/core.h>

#include "analysis/studies/studies.hpp"
#include "analysis/studies/study_output.hpp"
#include "engine/model/units.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

StudyTable criticality_table(const Network& network, bool lasts, bool has_segments) {
  using Worst = StudyColumn::Worst;
  StudyTable table{"Criticality",
                   "link",
                   false,
                   {{"id"},
                    {"unmet_demand", unmet_unit(network, lasts).first, Worst::high},
                    {"unmet_share", "%"},
                    {"cut_off", "", Worst::high},
                    {"under_pressure", "", Worst::high},
                    {"lowest_pressure", quantity_unit(network, Field::pressure), Worst::low},
                    {"lowest_at"},
                    {"outcome"}},
                   1};
  if (lasts) table.columns.push_back({"lowest_time", "s"});
  if (has_segments) table.columns.insert(table.columns.end(), {{"segment"}, {"valves"}});
  return table;
}

std::string valve_names(const ValveList& valves, const std::vector<Index>& chosen) {
  std::string names;
  for (const Index valve : chosen) names += (names.empty() ? "" : " ") + valves.names[valve];
  return names;
}

}  // namespace

StudySummary write_criticality(const Network& network, const StudyRequest& request, CriticalityOptions options,
                               const std::vector<Index>& links, const ValveList* valves) {
  const auto [first, end] = request.share_of(links.size());
  const std::span<const Index> share(links.data() + first, end - first);
  const bool lasts = options.duration > 0;
  const std::pair<std::string, double> unmet = unmet_unit(network, lasts);
  const double pressure_unit = Units(network).pressure;
  std::optional<Segments> segments;
  if (valves != nullptr) options.segments = &segments.emplace(network, valves->items);

  StudyOutput output(network, request, criticality_table(network, lasts, valves != nullptr));
  const HydraulicOptions demand = outage_hydraulics(network, options);
  output.add_fact("Demand", fmt::format("in full from {}, and none at {}",
                                        amount_text(demand.required_pressure * pressure_unit,
                                                    quantity_unit(network, Field::pressure)),
                                        amount_text(demand.minimum_pressure * pressure_unit, "")));
  if (lasts) output.add_fact("Outage", clock_label(options.duration) + " hrs");
  std::size_t losing = 0;
  const auto take = [&](std::size_t index, const OutageLoss& loss) {
    const Index link = share[index];
    StudyRow row{
        link,
        {to_utf8(network.links[link].id, network.encoding), loss.unmet_demand * unmet.second, 100 * loss.unmet_share,
         count_cell(loss.cut_off, loss.outcome), count_cell(loss.short_of_pressure, loss.outcome),
         loss.lowest.value * pressure_unit, node_cell(network, loss.lowest.node), outcome_key(loss.outcome)}};
    if (lasts) row.cells.emplace_back(time_cell(loss.lowest, loss.lowest_at));
    if (valves != nullptr) {
      const Index segment = options.segments->of_link(link);
      row.cells.insert(row.cells.end(),
                       {segment + 1.0, valve_names(*valves, options.segments->valves_around(segment))});
    }
    losing += loss.unmet_demand > 0 ? 1 : 0;
    output.add(row, loss.outcome);
  };
  return output.record([&] {
    const StudyReport report = study_criticality(network, request.options, options, share, take);
    if (report.unmet_demand > 0)
      output.add_fact("Base case", amount_text(report.unmet_demand * unmet.second, unmet.first) + " unmet");
    output.add_fact("Losses", fmt::format("for {} of {}", losing, counted(std::ssize(share), "link")));
    return report;
  });
}

}  // namespace loopflow
