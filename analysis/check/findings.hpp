#pragma once

// Modelling faults: what is legal in a file but can hardly be meant.

#include <fmt/core.h>

#include <span>
#include <string>

#include "io/diagnostics/diagnostic_log.hpp"

namespace loopflow::check {

/// Where a finding points.
struct Subject {
  ElementKind kind = ElementKind::node;
  Index element = no_index;
};

constexpr Subject whole_model{};
constexpr Subject at_node(Index node) { return {ElementKind::node, node}; }
constexpr Subject at_link(Index link) { return {ElementKind::link, link}; }
constexpr Subject at_curve(Index curve) { return {ElementKind::curve, curve}; }

class Findings {
 public:
  Findings(const Network& network, const SourceLines& lines) : network_(network), lines_(lines) {}

  template <class... Values>
  void add(Severity severity, Subject subject, fmt::format_string<Values...> cause, Values&&... values) {
    add_formatted(severity, subject, cause, fmt::make_format_args(values...));
  }
  template <class... Values>
  void warn(Subject subject, fmt::format_string<Values...> cause, Values&&... values) {
    add_formatted(Severity::warning, subject, cause, fmt::make_format_args(values...));
  }

  bool states_flow_unit() const { return lines_.flow_unit > 0; }

  /// "'J1', 'J2', 'J3' and 7 more", for nodes or links.
  std::string list(ElementKind kind, std::span<const Index> elements) const;
  /// In the model's units, with their names.
  std::string flow_text(double flow) const;
  std::string length_text(double length) const;

  std::vector<Diagnostic> finish() { return log_.finish(); }

 private:
  void add_formatted(Severity severity, Subject subject, fmt::string_view cause, fmt::format_args values);

  const Network& network_;
  const SourceLines& lines_;
  inp::DiagnosticLog log_;
};

/// Islands, and zones with demand that no water can reach.
void check_supply(const Network& network, Findings& findings);
/// Valves that cannot work where they stand.
void check_valves(const Network& network, Findings& findings);
/// Curves that no pump can have, and pumps too weak for their place.
void check_pumps(const Network& network, Findings& findings);
/// Values that suggest the wrong units.
void check_magnitudes(const Network& network, Findings& findings);

}  // namespace loopflow::check
