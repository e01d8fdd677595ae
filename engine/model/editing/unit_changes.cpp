#include "engine/model/editing/unit_changes.hpp"

#include "engine/model/editing/references.hpp"
#include "engine/model/units.hpp"

namespace loopflow {
namespace {

double premise_unit(const Network& network, const Premise& premise, const Units& units) {
  switch (premise.variable) {
    case RuleVariable::demand:
    case RuleVariable::flow: return units.flow;
    case RuleVariable::head:
    case RuleVariable::grade:
    case RuleVariable::level: return units.length;
    case RuleVariable::pressure: return units.pressure;
    case RuleVariable::setting: return units.setting(network.links[premise.element].type);
    default: return 1;
  }
}

void convert_rules(Network& network, const Units& from, const Units& to) {
  for (Rule& rule : network.rules) {
    for (Premise& premise : rule.premises) {
      if (premise.value == no_setting) continue;
      premise.value *= premise_unit(network, premise, to) / premise_unit(network, premise, from);
    }
  }
  visit_actions(network, [&](Action& action) {
    const LinkType type = network.links[action.link].type;
    if (action.setting != no_setting) action.setting *= to.setting(type) / from.setting(type);
  });
}

Point curve_units(CurveType type, const Units& units) {
  switch (type) {
    case CurveType::volume: return {units.length, units.volume};
    case CurveType::pump:
    case CurveType::head_loss: return {units.flow, units.length};
    case CurveType::efficiency: return {units.flow, 1};
    default: return {1, 1};
  }
}

void convert_curves(Network& network, const Units& from, const Units& to) {
  visit_curve_references(network, [&](Index curve, CurveType type) {
    if (curve != no_index) network.curves[curve].type = type;
  });
  for (Curve& curve : network.curves) {
    const Point before = curve_units(curve.type, from);
    const Point after = curve_units(curve.type, to);
    for (double& x : curve.x) x *= after.x / before.x;
    for (double& y : curve.y) y *= after.y / before.y;
  }
}

}  // namespace

void change_flow_unit(Network& network, FlowUnit unit) {
  const Units before(network);
  network.hydraulics.flow_unit = unit;
  convert_rules(network, before, Units(network));
  convert_curves(network, before, Units(network));
}

void change_pressure_unit(Network& network, PressureUnit unit) {
  const Units before(network);
  network.hydraulics.pressure_unit = unit;
  convert_rules(network, before, Units(network));
}

void change_emitter_exponent(Network& network, double exponent) {
  const double before = Units(network).emitter;
  network.hydraulics.emitter_exponent = exponent;
  const double factor = before / Units(network).emitter;
  for (Node& node : network.nodes) node.emitter *= factor;
}

void change_quality_kind(Network& network, QualityKind kind) {
  const double before = Units(network).quality;
  network.quality.kind = kind;
  const double factor = before / Units(network).quality;
  network.quality.tolerance *= factor;
  network.quality.limiting_potential *= factor;
  for (Node& node : network.nodes) node.initial_quality *= factor;
}

}  // namespace loopflow
