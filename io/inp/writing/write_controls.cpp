#include <cmath>

#include "io/inp/text/keywords.hpp"
#include "io/inp/writing/write_sections.hpp"
#include "io/labels/labels.hpp"

namespace loopflow::inp {
namespace {

double seconds_as_read(std::string_view time) {
  return seconds_per_hour * parse_hours(time, {}).value_or(Hours{}).value;
}

/// A control's time is truncated on reading, so h:mm:ss sometimes comes back a second early.
std::string control_time_text(Seconds time) {
  constexpr int digits_for_half_second = 12;
  std::string text = clock_label(time);
  if (static_cast<Seconds>(seconds_as_read(text)) == time) return text;
  return decimal_text((static_cast<double>(time) + 0.5) / seconds_per_hour, digits_for_half_second);
}

std::string hours_text(double seconds) {
  return exact_text(seconds / seconds_per_hour, seconds, [](double hours) { return hours * seconds_per_hour; });
}

std::string_view node_word(const Node& node) {
  return node.type == NodeType::junction ? "JUNCTION" : node.tank ? "TANK" : "RESERVOIR";
}

std::string_view link_word(const Link& link) {
  return is_pipe(link.type) ? "PIPE" : is_valve(link.type) ? "VALVE" : "PUMP";
}

std::string_view status_word(RuleStatus status) { return word_for(words::rule_statuses, static_cast<int>(status) - 1); }

std::string premise_value_text(const Premise& premise) {
  if (premise.variable == RuleVariable::time || premise.variable == RuleVariable::clock_time) {
    std::string text = clock_label(std::llround(premise.value));
    return seconds_as_read(text) == premise.value ? text : hours_text(premise.value);
  }
  if (premise.status != RuleStatus::none) return std::string(status_word(premise.status));
  return premise.variable >= RuleVariable::fill_time ? hours_text(premise.value) : decimal_text(premise.value);
}

void write_premise(TextTable& out, const Network& network, const Premise& premise) {
  if (premise.object == RuleObject::node) {
    out.field(node_word(network.nodes[premise.element])).field(network.nodes[premise.element].id);
  } else if (premise.object == RuleObject::link) {
    out.field(link_word(network.links[premise.element])).field(network.links[premise.element].id);
  } else {
    out.field("SYSTEM");
  }
  out.line(word_for(words::rule_variables, premise.variable), word_for(words::relations, premise.relation),
           premise_value_text(premise));
}

void write_actions(TextTable& out, const Network& network, std::string_view first_word,
                   const std::vector<Action>& actions) {
  for (const Action& action : actions) {
    const Link& link = network.links[action.link];
    out.field(&action == &actions.front() ? first_word : "AND").field(link_word(link)).field(link.id);
    if (action.status != RuleStatus::none) {
      out.line("STATUS", "=", status_word(action.status));
    } else {
      out.line("SETTING", "=", action.setting);
    }
  }
}

std::string control_action_text(const Link& link, const Units& units, const Control& control) {
  const bool is_plain_switch = link.type == LinkType::pump && (control.setting == 0 || control.setting == 1);
  if (control.setting == no_setting || link.type == LinkType::gpv || is_plain_switch) {
    return is_closed(control.status) ? "CLOSED" : "OPEN";
  }
  return scaled_text(control.setting, units.setting(link.type));
}

}  // namespace

void write_controls(TextTable& out, const Network& network, const Units& units) {
  out.begin(Section::controls);
  for (const Control& control : network.controls) {
    if (control.link == no_index) continue;  // the toolkit can take a control's link away
    const Link& link = network.links[control.link];
    out.field("LINK").field(link.id).field(control_action_text(link, units, control));
    if (control.trigger == Trigger::elapsed_time || control.trigger == Trigger::clock_time) {
      out.field("AT").field(control.trigger == Trigger::clock_time ? "CLOCKTIME" : "TIME");
      out.field(control_time_text(control.time));
    } else {
      const Node& node = network.nodes[control.node];
      out.field("IF").field("NODE").field(node.id).field(control.trigger == Trigger::below ? "BELOW" : "ABOVE");
      out.field(height_text(control.head, node, network.is_junction(control.node) ? units.pressure : units.length));
    }
    if (!control.enabled) out.field("DISABLED");
    out.end_line();
  }
}

void write_rules(TextTable& out, const Network& network) {
  out.begin(Section::rules);
  for (const Rule& rule : network.rules) {
    if (&rule != &network.rules.front()) out.end_line();
    out.line("RULE", rule.id);
    for (const Premise& premise : rule.premises) {
      out.field(&premise == &rule.premises.front() ? "IF" : premise.is_alternative ? "OR" : "AND");
      write_premise(out, network, premise);
    }
    write_actions(out, network, "THEN", rule.then_actions);
    write_actions(out, network, "ELSE", rule.else_actions);
    if (rule.then_actions.empty()) continue;
    if (rule.priority != 0) out.line("PRIORITY", rule.priority);
    if (!rule.enabled) out.line("DISABLED");
  }
}

}  // namespace loopflow::inp
