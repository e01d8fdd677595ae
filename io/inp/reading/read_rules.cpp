#include <algorithm>

#include "io/error_text.hpp"
#include "io/inp/reading/read_controls.hpp"
#include "io/inp/reading/time_fields.hpp"
#include "io/inp/text/typed_time.hpp"

namespace loopflow::inp {
namespace {

constexpr Keyword clause_words[] = {"RULE", "IF", "AND", "OR", "THEN", "ELSE", {"PRIORITY", 4}, "DISABLED"};

RuleObject read_rule_object(const Record& record) {
  static constexpr Keyword objects[] = {{"JUNCTION", 4}, {"RESERVOIR", 5}, "TANK", "NODE",          "PIPE",
                                        "PUMP",          "VALVE",          "LINK", {"SYSTEM", 0, 4}};
  constexpr int words_per_kind = 4;
  constexpr std::array kinds{RuleObject::node, RuleObject::link, RuleObject::system};
  return kinds[record.choice<int>(1, objects, "object", 201) / words_per_kind];
}

bool is_time(RuleVariable variable) { return variable == RuleVariable::time || variable == RuleVariable::clock_time; }
bool is_tank_time(RuleVariable variable) { return variable >= RuleVariable::fill_time; }

bool has_variable(const Network& network, const Premise& premise) {
  const RuleVariable variable = premise.variable;
  if (premise.object == RuleObject::system) return variable == RuleVariable::demand || is_time(variable);
  if (premise.object == RuleObject::link) return variable >= RuleVariable::flow && variable <= RuleVariable::setting;
  return variable <= RuleVariable::pressure || (is_tank_time(variable) && !network.is_junction(premise.element));
}

Relation read_relation(const Record& record, int field) {
  static constexpr Keyword in_words[] = {"IS", "NOT", "BELOW", "ABOVE"};
  constexpr std::array meanings{Relation::equal, Relation::not_equal, Relation::below, Relation::above};
  const std::optional<int> word = record.find(field, in_words);
  if (word) return meanings[*word];
  const auto relation = record.choice<Relation>(field, words::relations, "relation", 201);
  if (record[field] != word_for(words::relations, relation) && record[field] != "==") {
    record.warn(field, "as in EPANET, '{}' is read as {}", record[field], word_for(words::relations, relation));
  }
  return relation;
}

RuleStatus read_rule_status(const Record& record) {
  return static_cast<RuleStatus>(record.find(record.last(), words::rule_statuses).value_or(-1) + 1);
}

Premise read_premise(const Record& record, const Network& network, bool is_alternative) {
  const bool has_long_time =
      !record.strict() && record.size() > 6 && parse_typed_time(record.fields(4, record.last())).has_value();
  if (record.size() != 5 && record.size() != 6 && !has_long_time) {
    record.fail(201, whole_line,
                "a condition has an object, its ID, a variable, a relation and a value, with blanks between");
  }
  Premise premise{.is_alternative = is_alternative, .object = read_rule_object(record)};
  const int variable_field = premise.object == RuleObject::system ? 2 : 3;
  premise.variable = record.choice<RuleVariable>(variable_field, words::rule_variables, "variable", 201);
  if (premise.object == RuleObject::node) premise.element = record.node(2);
  if (premise.object == RuleObject::link) premise.element = record.link(2);
  if (!has_variable(network, premise)) {
    record.fail(201, variable_field, "a rule cannot test {} of this object", record[variable_field]);
  }
  premise.relation = read_relation(record, variable_field + 1);
  if (is_time(premise.variable)) {
    const bool by_clock = premise.variable == RuleVariable::clock_time;
    const TimeFields fields{.first = 4, .last = record.last(), .number = 4, .unit = 5, .is_time_of_day = by_clock};
    premise.value = read_hours(record, fields, 202) * seconds_per_hour;
    return premise;
  }
  premise.status = read_rule_status(record);
  if (premise.status == RuleStatus::none) {
    premise.value = record.number(record.last()) * (is_tank_time(premise.variable) ? seconds_per_hour : 1);
  }
  return premise;
}

Action read_action(const Record& record, const Network& network) {
  if (record.size() != 6) {
    record.fail(201, whole_line,
                "an action has an object, its ID, STATUS or SETTING, IS and a value, with blanks between");
  }
  Action action{.link = record.link(2), .status = read_rule_status(record)};
  record.expect(1, {"LINK", "PIPE", "PUMP", "VALVE"});
  record.expect(3, {"STATUS", {"SETTING", 4}, "SPEED"});
  record.expect(4, {"IS", "=", "TO"});
  const LinkType type = network.links[action.link].type;
  if (type == LinkType::check_valve_pipe) record.fail(207, 2, "a check valve cannot be controlled");
  if (action.status != RuleStatus::none) return action;
  const double setting = record.non_negative(5, "the setting");
  if (type == LinkType::gpv) record.fail(202, 5, "a GPV has no setting; it can only be OPEN or CLOSED");
  if (type == LinkType::pipe) {
    action.status = setting == 0 ? RuleStatus::closed : RuleStatus::open;
  } else {
    action.setting = setting;
  }
  return action;
}

}  // namespace

void RuleReader::read(const Record& record) {
  if (record.is(0, "RULE")) stage_ = Clause::none;
  if (stage_ == Clause::failed) return record.use_all();
  try {
    read_clause(record);
  } catch (LineError& error) {
    // EPANET words the errors of rules differently from all others.
    const int code = error.diagnostic.code;
    const std::string_view fault = code == 207   ? "attempt to control a CV"
                                   : code == 221 ? "mis-placed clause"
                                                 : error_text(code);
    const std::string place = stage_ == Clause::none ? "[RULES] section" : "Rule " + rules_.back().id;
    error.diagnostic.heading = fmt::format("Input Error {}: {} in following line of {}:", code, fault, place);
    if (stage_ != Clause::none) rules_.pop_back();
    stage_ = Clause::failed;
    throw;
  }
}

void RuleReader::start_rule(const Record& record) {
  record.require(2, "RULE and an ID");
  if (record.size() > 2) record.tolerate(201, 2, "the rest is skipped", "a rule's ID must be one word");
  record.use_all();
  rules_.push_back({.id = std::string(record[1])});
  stage_ = Clause::rule;
}

void RuleReader::read_clause(const Record& record) {
  const auto clause = record.choice<Clause>(0, clause_words, "clause", 201);
  const auto must_follow = [&](std::initializer_list<Clause> stages) {
    if (std::find(stages.begin(), stages.end(), stage_) != stages.end()) return;
    record.fail(221, 0, "{} is out of place; the order is RULE, IF, AND or OR, THEN, AND, ELSE, AND, PRIORITY",
                record[0]);
  };
  switch (clause) {
    case Clause::rule: return start_rule(record);
    case Clause::condition: must_follow({Clause::rule}); break;
    case Clause::also: must_follow({Clause::condition, Clause::then, Clause::otherwise}); break;
    case Clause::alternative:
    case Clause::then: must_follow({Clause::condition}); break;
    case Clause::otherwise: must_follow({Clause::then}); break;
    case Clause::priority: must_follow({Clause::then, Clause::otherwise}); break;
    default:
      must_follow({Clause::then, Clause::otherwise, Clause::priority});
      rules_.back().enabled = false;
      return;
  }
  if (clause != Clause::also && clause != Clause::alternative) stage_ = clause;
  Rule& rule = rules_.back();
  switch (stage_) {
    case Clause::condition:
      rule.premises.push_back(read_premise(record, network_, clause == Clause::alternative));
      break;
    case Clause::then: rule.then_actions.push_back(read_action(record, network_)); break;
    case Clause::otherwise: rule.else_actions.push_back(read_action(record, network_)); break;
    default: rule.priority = record.number(1);
  }
}

}  // namespace loopflow::inp
