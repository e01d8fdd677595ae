// Compares networks member by member, so that a value which the writer forgets cannot hide.

#include <algorithm>
#include <cmath>
#include <string>

#include "tests/inp/samples.hpp"

namespace loopflow::testing {
namespace {

class Comparer {
 public:
  std::string difference;

  void compare(const Network& a, const Network& b) {
    members(a, b, "network", &Network::title, &Network::nodes, &Network::junction_count, &Network::links,
            &Network::patterns, &Network::curves, &Network::controls, &Network::rules, &Network::hydraulics,
            &Network::times, &Network::quality, &Network::energy, &Network::report, &Network::files, &Network::labels,
            &Network::backdrop);
  }

 private:
  template <class Type, class... Members>
  void members(const Type& a, const Type& b, std::string_view name, Members... list) {
    int position = 0;
    const auto differs = [&](auto member) {
      ++position;
      compare(a.*member, b.*member);
      return !difference.empty();
    };
    if ((differs(list) || ...))
      difference = std::string(name) + " member " + std::to_string(position) + ": " + difference;
  }

  void compare(const std::string& a, const std::string& b) {
    if (a != b) difference = "'" + a + "' and '" + b + "'";
  }
  template <class Number>
  requires std::is_arithmetic_v<Number> || std::is_enum_v<Number>
  void compare(Number first, Number second) {
    constexpr double rounding = 1e-14;
    const auto a = static_cast<double>(first);
    const auto b = static_cast<double>(second);
    if (a == b || std::abs(a - b) <= rounding * std::min(std::abs(a), std::abs(b))) return;
    difference = std::to_string(a) + " and " + std::to_string(b);
  }
  template <class List>
  requires requires(const List& list) { list.size(); }
  void compare(const List& a, const List& b) {
    if (a.size() != b.size()) difference = "sizes differ";
    for (std::size_t i = 0; difference.empty() && i < a.size(); ++i) {
      compare(a[i], b[i]);
      if (!difference.empty()) difference = "item " + std::to_string(i) + ": " + difference;
    }
  }
  template <class Optional>
  requires requires(Optional optional) { optional.reset(); }
  void compare(const Optional& a, const Optional& b) {
    if (a && b) return compare(*a, *b);
    if (a || b) difference = "only one has it";
  }

  void compare(const Point& a, const Point& b) { members(a, b, "point", &Point::x, &Point::y); }
  void compare(const Notes& a, const Notes& b) { members(a, b, "notes", &Notes::comment, &Notes::tag); }
  void compare(const Demand& a, const Demand& b) {
    members(a, b, "demand", &Demand::base, &Demand::pattern, &Demand::category);
  }
  void compare(const QualitySource& a, const QualitySource& b) {
    members(a, b, "source", &QualitySource::type, &QualitySource::strength, &QualitySource::pattern);
  }
  void compare(const Tank& a, const Tank& b) {
    members(a, b, "tank", &Tank::initial_head, &Tank::min_head, &Tank::max_head, &Tank::area, &Tank::min_volume,
            &Tank::volume_curve, &Tank::can_overflow, &Tank::mixing, &Tank::mixing_fraction, &Tank::bulk_coefficient);
  }
  void compare(const Node& a, const Node& b) {
    members(a, b, a.id, &Node::id, &Node::type, &Node::reported, &Node::head_pattern, &Node::elevation, &Node::demands,
            &Node::emitter, &Node::initial_quality, &Node::tank, &Node::source, &Node::position, &Node::notes);
  }
  void compare(const Pump& a, const Pump& b) {
    members(a, b, "pump", &Pump::head_curve, &Pump::power, &Pump::speed_pattern, &Pump::efficiency_curve,
            &Pump::price_pattern, &Pump::price);
  }
  void compare(const Link& a, const Link& b) {
    members(a, b, a.id, &Link::id, &Link::from, &Link::to, &Link::type, &Link::initial_status, &Link::reported,
            &Link::curve, &Link::length, &Link::diameter, &Link::roughness, &Link::minor_loss, &Link::initial_setting,
            &Link::bulk_coefficient, &Link::wall_coefficient, &Link::leak_area, &Link::leak_expansion, &Link::pump,
            &Link::vertices, &Link::notes);
  }
  void compare(const Pattern& a, const Pattern& b) {
    members(a, b, a.id, &Pattern::id, &Pattern::factors, &Pattern::comment);
  }
  void compare(const Curve& a, const Curve& b) {
    members(a, b, a.id, &Curve::id, &Curve::type, &Curve::x, &Curve::y, &Curve::comment);
  }
  void compare(const Control& a, const Control& b) {
    members(a, b, "control", &Control::link, &Control::status, &Control::setting, &Control::trigger, &Control::node,
            &Control::head, &Control::time, &Control::enabled);
  }
  void compare(const Premise& a, const Premise& b) {
    members(a, b, "premise", &Premise::is_alternative, &Premise::object, &Premise::element, &Premise::variable,
            &Premise::relation, &Premise::status, &Premise::value);
  }
  void compare(const Action& a, const Action& b) {
    members(a, b, "action", &Action::link, &Action::status, &Action::setting);
  }
  void compare(const Rule& a, const Rule& b) {
    members(a, b, a.id, &Rule::id, &Rule::premises, &Rule::then_actions, &Rule::else_actions, &Rule::priority,
            &Rule::enabled);
  }
  void compare(const HydraulicOptions& a, const HydraulicOptions& b) {
    using O = HydraulicOptions;
    members(a, b, "hydraulics", &O::flow_unit, &O::pressure_unit, &O::formula, &O::specific_gravity, &O::viscosity,
            &O::max_trials, &O::extra_trials, &O::accuracy, &O::head_error_limit, &O::flow_change_limit,
            &O::check_frequency, &O::max_check, &O::damp_limit, &O::head_tolerance, &O::flow_tolerance,
            &O::min_gradient, &O::demand_model, &O::demand_multiplier, &O::default_pattern, &O::minimum_pressure,
            &O::required_pressure, &O::pressure_exponent, &O::emitter_exponent, &O::emitter_backflow,
            &O::inflate_metric_power, &O::backflow_is_stated);
  }
  void compare(const Times& a, const Times& b) {
    members(a, b, "times", &Times::duration, &Times::hydraulic_step, &Times::quality_step, &Times::rule_step,
            &Times::pattern_step, &Times::pattern_start, &Times::report_step, &Times::report_start,
            &Times::start_clock_time);
  }
  void compare(const QualityOptions& a, const QualityOptions& b) {
    using O = QualityOptions;
    members(a, b, "quality", &O::kind, &O::name, &O::unit, &O::trace_node, &O::tolerance, &O::diffusivity,
            &O::bulk_order, &O::wall_order, &O::tank_order, &O::limiting_potential, &O::bulk_coefficient,
            &O::wall_coefficient, &O::roughness_correlation);
  }
  void compare(const EnergyOptions& a, const EnergyOptions& b) {
    using O = EnergyOptions;
    members(a, b, "energy", &O::efficiency, &O::price, &O::price_pattern, &O::demand_charge);
  }
  void compare(const FieldOptions& a, const FieldOptions& b) {
    using O = FieldOptions;
    members(a, b, "field", &O::enabled, &O::precision, &O::below, &O::above);
  }
  void compare(const ReportOptions& a, const ReportOptions& b) {
    using O = ReportOptions;
    members(a, b, "report", &O::page_size, &O::status, &O::summary, &O::messages, &O::energy, &O::nodes, &O::links,
            &O::statistic, &O::fields, &O::file);
  }
  void compare(const FileOptions& a, const FileOptions& b) {
    members(a, b, "files", &FileOptions::hydraulics_use, &FileOptions::hydraulics, &FileOptions::map);
  }
};

}  // namespace

std::string first_difference(const Network& first, const Network& second) {
  Comparer comparer;
  comparer.compare(first, second);
  return comparer.difference;
}

}  // namespace loopflow::testing
