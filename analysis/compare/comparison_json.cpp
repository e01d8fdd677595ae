#include "analysis/compare/comparison_json.hpp"

#include "analysis/compare/comparison_text.hpp"
#include "analysis/compare/wording.hpp"
#include "io/export/json.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

Json place_json(const Network& network, Field field, Index element, Seconds time) {
  return {{is_node_field(field) ? "node" : "link", element_id(network, field, element)}, {"time", time}};
}

Json pair_json(const Network& network, Field field, const ValuePair& pair) {
  const auto value = [field](float stored) {
    return field == Field::status ? Json(status_key(stored)) : Json(json_number(stored));
  };
  Json json = place_json(network, field, pair.element, pair.time);
  json["values"] = Json::array({value(pair.first), value(pair.second)});
  json["difference"] = pair.difference;
  json["beyond_tolerance"] = pair.beyond_tolerance;
  return json;
}

Json quantity_json(const Network& network, const QuantityDifferences& quantity) {
  Json worst = Json::array();
  for (const ValuePair& pair : quantity.worst) worst.push_back(pair_json(network, quantity.field, pair));
  return {{"name", quantity_name(quantity.field)},
          {"unit", quantity_unit(network, quantity.field)},
          {"same", quantity.agrees},
          {"largest", quantity.largest},
          {"mean", quantity.mean},
          {"percentile_99", quantity.percentile_99},
          {"compared", quantity.compared},
          {"unequal", quantity.unequal},
          {"beyond_tolerance", quantity.beyond_tolerance},
          {"left_out", quantity.left_out},
          {"worst", worst}};
}

Json equation_json(const Network& network, const EquationCheck& check) {
  const auto residual_json = [&](const std::optional<Residual>& residual) -> Json {
    if (!residual) return nullptr;
    Json json = {{"error", residual->error}};
    if (residual->element != no_index)
      json.update(place_json(network, element_field(check.equation), residual->element, residual->time));
    return json;
  };
  Json runs = Json::array();
  for (const std::size_t run : {0, 1}) {
    runs.push_back({{"checked", check.checked[run]},
                    {"largest", check.checked[run] > 0 ? residual_json(check.largest[run]) : Json()},
                    {"broken", residual_json(check.broken[run])}});
  }
  return {{"unit", equation_unit(network, check.equation)},
          {"runs", runs},
          {"broken_by_both", residual_json(check.shared)}};
}

Json nearby_json(const Network& network, const std::optional<NearbyEvent>& nearby) {
  if (!nearby) return nullptr;
  const LoggedEvent& event = nearby->event;
  return {{"time", event.time},
          {"link", to_utf8(event.link, network.encoding)},
          {"text", to_utf8(event.text, network.encoding)},
          {"in_run", nearby->in_run}};
}

Json parting_json(const Network& network, const std::optional<Parting>& parting) {
  if (!parting) return nullptr;
  Json json = {{"quantity", quantity_key(parting->field)}};
  json.update(pair_json(network, parting->field, parting->values));
  json["nearest_action"] = nearby_json(network, parting->action);
  json["nearest_status_change"] = nearby_json(network, parting->status_change);
  return json;
}

Json verdict_json(const Verdict& verdict) {
  constexpr std::array keys{"same", "correction", "rounding", "input", "incomplete", "unexplained"};
  Json json = {{"kind", keys[static_cast<std::size_t>(verdict.kind)]}, {"text", verdict.text}};
  if (!verdict.element_type.empty()) json[verdict.element_type] = verdict.element;
  if (verdict.time) json["time"] = *verdict.time;
  if (verdict.kind == VerdictKind::correction) json["correction"] = verdict.correction;
  if (verdict.rerun) {
    json["rerun"] = {{"options", verdict.rerun_options}, {"verdict", keys[static_cast<std::size_t>(*verdict.rerun)]}};
  }
  return json;
}

Json contender_json(const Contender& run) {
  const auto if_logged = [&run](std::int64_t count) { return run.log.step_count > 0 ? Json(count) : Json(); };
  return {{"name", run.name},
          {"seconds", run.seconds ? Json(*run.seconds) : Json()},
          {"steps", if_logged(run.log.step_count)},
          {"trials", if_logged(run.log.trial_count)},
          {"warnings", if_logged(run.log.warning_count)}};
}

}  // namespace

Json comparison_json(const ComparisonInput& input, const Comparison& comparison) {
  const Network& network = input.reference();
  const Tolerances& tolerances = input.tolerances;
  Json json = {{"result", comparison.same() ? "same" : "different"},
               {"verdict", verdict_json(comparison.verdict)},
               {"conclusions", conclusions(input, comparison)},
               {"runs", Json::array({contender_json(input.runs[0]), contender_json(input.runs[1])})},
               {"nodes", network.node_count()},
               {"links", network.link_count()},
               {"periods", comparison.periods},
               {"tolerances",
                {{"head", tolerances.head},
                 {"flow", comparison.flow_tolerance},
                 {"relative", tolerances.relative},
                 {"quality", tolerances.quality},
                 {"quality_relative", tolerances.quality_relative},
                 {"quality_outliers", tolerances.quality_outliers}}},
               {"parting", parting_json(network, comparison.parting)},
               {"quantities", Json::object()},
               {"equations", Json::object()}};
  for (const QuantityDifferences& quantity : comparison.quantities) {
    json["quantities"][std::string(quantity_key(quantity.field))] = quantity_json(network, quantity);
  }
  for (const EquationCheck& check : comparison.equations) {
    json["equations"][std::string(equation_key(check.equation))] = equation_json(network, check);
  }
  return json;
}

}  // namespace loopflow
