#pragma once

// Every place where one part of a network names another by its index. Each visitor is also shown `no_index`.

#include "engine/model/network.hpp"

namespace loopflow {

template <class Visit>
void visit_premises(Network& network, RuleObject object, Visit visit) {
  for (Rule& rule : network.rules) {
    for (Premise& premise : rule.premises) {
      if (premise.object == object) visit(premise.element);
    }
  }
}

/// Visits each `Action&` of the rules.
template <class Visit>
void visit_actions(Network& network, Visit visit) {
  for (Rule& rule : network.rules) {
    for (Action& action : rule.then_actions) visit(action);
    for (Action& action : rule.else_actions) visit(action);
  }
}

template <class Visit>
void visit_node_references(Network& network, Visit visit) {
  for (Link& link : network.links) {
    visit(link.from);
    visit(link.to);
  }
  for (Control& control : network.controls) visit(control.node);
  visit_premises(network, RuleObject::node, visit);
  visit(network.quality.trace_node);
}

template <class Visit>
void visit_link_references(Network& network, Visit visit) {
  for (Control& control : network.controls) visit(control.link);
  visit_premises(network, RuleObject::link, visit);
  visit_actions(network, [&](Action& action) { visit(action.link); });
}

template <class Visit>
void visit_pattern_references(Network& network, Visit visit) {
  for (Node& node : network.nodes) {
    visit(node.head_pattern);
    for (Demand& demand : node.demands) visit(demand.pattern);
    if (node.source) visit(node.source->pattern);
  }
  for (Link& link : network.links) {
    if (!link.pump) continue;
    visit(link.pump->speed_pattern);
    visit(link.pump->price_pattern);
  }
  visit(network.hydraulics.default_pattern);
  visit(network.energy.price_pattern);
}

/// The visitor is also told what the curve serves as.
template <class Visit>
void visit_curve_references(Network& network, Visit visit) {
  for (Node& node : network.nodes) {
    if (node.tank) visit(node.tank->volume_curve, CurveType::volume);
  }
  for (Link& link : network.links) {
    visit(link.curve, link.type == LinkType::gpv ? CurveType::head_loss : CurveType::valve);
    if (!link.pump) continue;
    visit(link.pump->head_curve, CurveType::pump);
    visit(link.pump->efficiency_curve, CurveType::efficiency);
  }
}

/// Whether a control or rule names this node or link.
bool is_controlled(const Network& network, RuleObject object, Index element);

/// Removes the controls and rules that name this node or link.
void remove_controls_on(Network& network, RuleObject object, Index element);

}  // namespace loopflow
