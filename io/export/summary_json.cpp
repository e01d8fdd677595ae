#include "io/export/summary_json.hpp"

#include "engine/model/units.hpp"
#include "io/export/quantities.hpp"
#include "io/export/remarks_json.hpp"
#include "io/text.hpp"
#include "io/version.hpp"

namespace loopflow {
namespace {

std::string_view outcome_key(const RunSummary& summary) {
  if (summary.error != 0) return "error";
  if (summary.halted) return "halted";
  return summary.warned_steps > 0 ? "warnings" : "ok";
}

Json flow_balance_json(const FlowBalance& balance, double unit) {
  return {{"inflow", balance.inflow * unit},
          {"outflow", balance.outflow * unit},
          {"consumer_demand", balance.consumer_demand * unit},
          {"demand_deficit", balance.demand_deficit * unit},
          {"emitter_flow", balance.emitter_flow * unit},
          {"leakage_flow", balance.leakage_flow * unit},
          {"storage_flow", balance.storage_flow * unit},
          {"ratio", balance.ratio},
          {"overflow", balance.overflow * unit}};
}

Json pumps_json(const Network& network, const EnergyUse& energy) {
  Json list = Json::array();
  for (const PumpEnergy& pump : energy.pumps) {
    list.push_back({{"id", to_utf8(network.links[pump.link].id, network.encoding)},
                    {"usage_percent", pump.usage},
                    {"efficiency_percent", pump.efficiency},
                    {"mean_kilowatts", pump.mean_kilowatts},
                    {"peak_kilowatts", pump.peak_kilowatts},
                    {"cost_per_day", pump.cost_per_day}});
  }
  return list;
}

}  // namespace

std::string summary_json(const Network& network, const std::string& model_path, const RunSummary& summary,
                         const RunLog& log) {
  const RunTimes& times = summary.times;
  const bool has_quality = network.quality.kind != QualityKind::none;
  const Json json = {{"version", version()},
                     {"model", to_utf8(model_path)},
                     {"title", to_utf8(network.title[0], network.encoding)},
                     {"status", outcome_key(summary)},
                     {"error", failure_json(summary.error, summary.error_detail)},
                     {"nodes", summary.nodes},
                     {"links", summary.links},
                     {"loops", summary.solver.loops},
                     {"unknowns", summary.solver.unknowns},
                     {"steps", summary.steps},
                     {"trials", summary.trials},
                     {"periods", summary.periods},
                     {"duration", network.times.duration},
                     {"simulated", summary.simulated},
                     {"threads", summary.threads},
                     {"seconds",
                      {{"read", times.read},
                       {"hydraulics", times.hydraulics},
                       {"quality", times.quality},
                       {"write", times.write},
                       {"total", times.total}}},
                     {"flow_unit", quantity_unit(network, Field::flow)},
                     {"flow_balance", flow_balance_json(summary.flow_balance, Units(network).flow)},
                     {"quality_mass_ratio", has_quality ? Json(summary.mass_balance.ratio()) : Json()},
                     {"pumps", pumps_json(network, summary.energy)},
                     {"diagnostics", diagnostics_json(summary.diagnostics, network.encoding)},
                     {"warning_count", log.warning_count},
                     {"warnings", texts_json(log.warnings, network.encoding)},
                     {"departure_count", summary.departures.count},
                     {"departures", departures_json(summary.departures, network.encoding)},
                     {"kept_habits", kept_habits_json(summary.kept_habits, network.encoding)},
                     {"encoding", network.encoding.name}};
  return json_text(json, 2) + '\n';
}

}  // namespace loopflow
