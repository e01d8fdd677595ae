#include <fmt/core.h>

#include <array>

#include "analysis/studies/studies.hpp"
#include "analysis/studies/study_output.hpp"
#include "engine/model/units.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

StudyTable fire_flow_table(const Network& network, bool has_needed) {
  using Worst = StudyColumn::Worst;
  const std::string pressure = quantity_unit(network, Field::pressure);
  const std::string flow = quantity_unit(network, Field::flow);
  StudyTable table{"Fire flow",
                   "junction",
                   true,
                   {{"id"},
                    {"static_pressure", pressure, Worst::low},
                    {"available_flow", flow, Worst::low},
                    {"limit"},
                    {"limit_at"},
                    {"residual_pressure", pressure},
                    {"outcome"}},
                   2};
  if (has_needed)
    table.columns.insert(table.columns.end(),
                         {{"needed_flow", flow}, {"needed_pressure", pressure, Worst::low}, {"verdict"}});
  return table;
}

StudyRow fire_flow_row(const Network& network, const Units& units, Index junction, const FireFlow& result) {
  constexpr std::array limit_keys{"max_flow", "hydrant_pressure", "system_pressure", "max_velocity", "cut_off"};
  const AvailableFlow& available = result.available;
  const bool has_failed = result.outcome == Outcome::failed;
  return {junction,
          {node_cell(network, junction), result.static_pressure * units.pressure, available.flow * units.flow,
           has_failed ? "" : limit_keys[static_cast<std::size_t>(available.limit)],
           available.limit == FireLimit::velocity ? to_utf8(network.links[available.place].id, network.encoding)
                                                  : node_cell(network, available.place),
           available.hydrant_pressure * units.pressure, outcome_key(result.outcome)}};
}

std::string limits_text(const Network& network, const Units& units, const FireFlowOptions& options) {
  const auto amount = [&](double value, Field field) { return amount_text(value, quantity_unit(network, field)); };
  const FireLimits& limits = options.limits;
  std::string text = amount(limits.hydrant_pressure * units.pressure, Field::pressure) + " at the hydrant, ";
  if (std::isfinite(limits.system_pressure))
    text += amount(limits.system_pressure * units.pressure, Field::pressure) + " in the system, ";
  if (std::isfinite(limits.velocity)) text += amount(limits.velocity * units.length, Field::velocity) + ", ";
  return text + amount(options.cap * units.flow, Field::flow);
}

}  // namespace

StudySummary write_fire_flows(const Network& network, const StudyRequest& request, const FireFlowOptions& options,
                              const std::vector<Hydrant>& hydrants, bool has_needed) {
  const auto [first, end] = request.share_of(hydrants.size());
  const std::span<const Hydrant> share(hydrants.data() + first, end - first);
  const Units units(network);
  StudyOutput output(network, request, fire_flow_table(network, has_needed));
  output.add_fact("Limits", limits_text(network, units, options));
  std::size_t judged = 0;
  std::size_t failing = 0;
  const auto take = [&](std::size_t index, const FireFlow& result) {
    StudyRow row = fire_flow_row(network, units, share[index].junction, result);
    if (has_needed) {
      const double needed = share[index].needed.value_or(NAN);
      const bool is_judged = !std::isnan(needed + result.available.flow);
      const bool fails = result.available.flow < needed;
      row.cells.insert(row.cells.end(), {needed * units.flow, result.needed_pressure * units.pressure,
                                         !is_judged ? ""
                                         : fails    ? "fail"
                                                    : "pass"});
      judged += is_judged ? 1 : 0;
      failing += fails ? 1 : 0;
    }
    output.add(row, result.outcome);
  };
  return output.record([&] {
    const StudyReport report = study_fire_flow(network, request.options, options, share, take);
    if (has_needed) output.add_fact("Needed", fmt::format("{} of {} fail", failing, judged));
    return report;
  });
}

}  // namespace loopflow
