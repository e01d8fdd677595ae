// Rule-based controls.

#include <utility>

#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

// How a premise is joined to those before it.
constexpr int logic_if = 1;
constexpr int logic_and = 2;
constexpr int logic_or = 3;

using ActionList = std::vector<Action> Rule::*;

Rule& rule_at(Project& project, int index, int code = errc::undefined_rule) {
  return item_at(project.network.rules, index, code);
}

Premise& premise_at(Project& project, int rule, int index) {
  return item_at(rule_at(project, rule).premises, index, errc::undefined_clause);
}

Action& action_at(Project& project, ActionList list, int rule, int index) {
  return item_at(rule_at(project, rule).*list, index, errc::undefined_clause);
}

Relation relation_of(int code) {
  constexpr Relation spelled_out[] = {Relation::equal, Relation::not_equal, Relation::below, Relation::above};
  return code >= EN_R_IS && code <= EN_R_ABOVE ? spelled_out[code - EN_R_IS] : enumerator(code, Relation::above);
}

RuleStatus rule_status_of(int code) { return enumerator(std::max(code, 0), RuleStatus::active); }

Index premise_element(const Project& project, RuleObject object, int index) {
  if (object == RuleObject::system) return no_index;
  return object == RuleObject::node ? project.node_at(index) : project.link_at(index);
}

/// Whether the premise's object has its variable.
bool is_meaningful(const Network& network, const Premise& premise) {
  switch (premise.variable) {
    case RuleVariable::demand: return premise.object != RuleObject::link;
    case RuleVariable::head:
    case RuleVariable::grade:
    case RuleVariable::level:
    case RuleVariable::pressure: return premise.object == RuleObject::node;
    case RuleVariable::flow:
    case RuleVariable::status:
    case RuleVariable::setting: return premise.object == RuleObject::link;
    case RuleVariable::time:
    case RuleVariable::clock_time: return premise.object == RuleObject::system;
    case RuleVariable::fill_time:
    case RuleVariable::drain_time:
      return premise.object == RuleObject::node && network.nodes[premise.element].type != NodeType::junction;
    case RuleVariable::power: break;
  }
  return false;
}

/// Lets `change` work on a copy of a premise, which replaces the original if it is still meaningful.
template <class Change>
int edit_premise(EN_Project handle, int rule, int index, Change change) {
  return with_project(handle, [&](Project& project) {
    Premise premise = premise_at(project, rule, index);
    change(project, premise);
    require_finite(errc::bad_number, premise.value);
    require(is_meaningful(project.network, premise), errc::bad_parameter);
    const Premise before = std::exchange(premise_at(project, rule, index), premise);
    if (premise.object != before.object || premise.element != before.element) project.hydraulics.network_changed();
  });
}

int get_action(EN_Project handle, ActionList list, int rule, int index, int* link, int* status, double* setting) {
  return with_project(handle, [&](Project& project) {
    const Action& action = action_at(project, list, rule, index);
    output(link) = action.link + 1;
    output(status) = action.status == RuleStatus::none ? -1 : static_cast<int>(action.status);
    output(setting) = action.setting;
  });
}

int set_action(EN_Project handle, ActionList list, int rule, int index, int link, int status, double setting) {
  return with_project(handle, [&](Project& project) {
    Action& action = action_at(project, list, rule, index);
    require_finite(errc::bad_number, setting);
    const Action before = std::exchange(action, {project.link_at(link), rule_status_of(status), setting});
    if (action.link != before.link) project.hydraulics.network_changed();
  });
}

}  // namespace

extern "C" {

int EN_addrule(EN_Project handle, char* text) {
  return with_project(handle, [&](Project& project) {
    require(text != nullptr, errc::bad_format);
    const int code = read_rules(project.sorted_network(), text);
    project.hydraulics.network_changed();
    return code == errc::syntax ? errc::bad_format : code;
  });
}

int EN_deleterule(EN_Project handle, int index) {
  return with_project(handle, [&](Project& project) {
    erase_at(project.network.rules, index, errc::undefined_rule);
    project.hydraulics.network_changed();
  });
}

int EN_getrule(EN_Project handle, int index, int* out_premises, int* out_then_actions, int* out_else_actions,
               double* out_priority) {
  return with_project(handle, [&](Project& project) {
    const Rule& rule = rule_at(project, index);
    output(out_premises) = static_cast<int>(rule.premises.size());
    output(out_then_actions) = static_cast<int>(rule.then_actions.size());
    output(out_else_actions) = static_cast<int>(rule.else_actions.size());
    output(out_priority) = rule.priority;
  });
}

int EN_getruleID(EN_Project handle, int index, char* out_id) {
  return answer_text(handle, out_id, [&](Project& project) { return short_id(rule_at(project, index).id); });
}

int EN_getpremise(EN_Project handle, int rule, int premise, int* out_logic, int* out_object, int* out_index,
                  int* out_variable, int* out_relation, int* out_status, double* out_value) {
  return with_project(handle, [&](Project& project) {
    const Premise& found = premise_at(project, rule, premise);
    output(out_logic) = found.is_alternative ? logic_or : logic_and;
    output(out_object) = static_cast<int>(found.object);
    output(out_index) = found.object == RuleObject::node ? project.index_of_node(found.element) : found.element + 1;
    output(out_variable) = static_cast<int>(found.variable);
    output(out_relation) = static_cast<int>(found.relation);
    output(out_status) = static_cast<int>(found.status);
    output(out_value) = found.value;
  });
}

int EN_setpremise(EN_Project handle, int rule, int premise, int logic, int object, int index, int variable,
                  int relation, int status, double value) {
  return edit_premise(handle, rule, premise, [&](const Project& project, Premise& edited) {
    require(logic >= logic_if && logic <= logic_or && object >= EN_R_NODE, errc::bad_parameter);
    const RuleObject subject = enumerator(object, RuleObject::system);
    edited = {.is_alternative = logic == logic_or,
              .object = subject,
              .element = premise_element(project, subject, index),
              .variable = enumerator(variable, RuleVariable::drain_time),
              .relation = relation_of(relation),
              .status = rule_status_of(status),
              .value = value};
  });
}

int EN_setpremiseindex(EN_Project handle, int rule, int premise, int index) {
  return edit_premise(handle, rule, premise, [&](const Project& project, Premise& edited) {
    edited.element = premise_element(project, edited.object, index);
  });
}

int EN_setpremisestatus(EN_Project handle, int rule, int premise, int status) {
  return edit_premise(handle, rule, premise,
                      [&](const Project&, Premise& edited) { edited.status = rule_status_of(status); });
}

int EN_setpremisevalue(EN_Project handle, int rule, int premise, double value) {
  return edit_premise(handle, rule, premise, [&](const Project&, Premise& edited) { edited.value = value; });
}

int EN_getthenaction(EN_Project handle, int rule, int action, int* out_link, int* out_status, double* out_setting) {
  return get_action(handle, &Rule::then_actions, rule, action, out_link, out_status, out_setting);
}

int EN_setthenaction(EN_Project handle, int rule, int action, int link, int status, double setting) {
  return set_action(handle, &Rule::then_actions, rule, action, link, status, setting);
}

int EN_getelseaction(EN_Project handle, int rule, int action, int* out_link, int* out_status, double* out_setting) {
  return get_action(handle, &Rule::else_actions, rule, action, out_link, out_status, out_setting);
}

int EN_setelseaction(EN_Project handle, int rule, int action, int link, int status, double setting) {
  return set_action(handle, &Rule::else_actions, rule, action, link, status, setting);
}

int EN_setrulepriority(EN_Project handle, int index, double priority) {
  return with_project(handle, [&](Project& project) {
    Rule& rule = rule_at(project, index);
    require_finite(errc::bad_number, priority);
    rule.priority = priority;
  });
}

// In these two, EPANET answers a bad index with the code for a simple control.

int EN_getruleenabled(EN_Project handle, int index, int* out_enabled) {
  return answer(handle, out_enabled,
                [&](Project& project) { return rule_at(project, index, errc::undefined_control).enabled; });
}

int EN_setruleenabled(EN_Project handle, int index, int enabled) {
  return with_project(handle, [&](Project& project) {
    rule_at(project, index, errc::undefined_control).enabled = flag_of(enabled, errc::bad_number);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
