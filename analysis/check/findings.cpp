#include "analysis/check/findings.hpp"

#include "engine/model/units.hpp"
#include "io/inp/text/keywords.hpp"

namespace loopflow::check {

std::string Findings::list(ElementKind kind, std::span<const Index> elements) const {
  constexpr std::size_t max_named = 5;
  std::string text;
  for (const Index element : elements.first(std::min(elements.size(), max_named))) {
    const std::string& id = kind == ElementKind::node ? network_.nodes[element].id : network_.links[element].id;
    text += fmt::format("{}'{}'", text.empty() ? "" : ", ", id);
  }
  return elements.size() > max_named ? fmt::format("{} and {} more", text, elements.size() - max_named) : text;
}

std::string Findings::flow_text(double flow) const {
  const FlowUnit unit = network_.hydraulics.flow_unit;
  return fmt::format("{:.6g} {}", flow * flow_factor(unit), inp::word_for(inp::words::flow_units, unit));
}

std::string Findings::length_text(double length) const {
  const Units units(network_);
  return fmt::format("{:.1f} {}", length * units.length, units.metric ? "m" : "ft");
}

void Findings::add_formatted(Severity severity, Subject subject, fmt::string_view cause, fmt::format_args values) {
  Diagnostic finding{.line = lines_.of(subject.kind, subject.element), .cause = fmt::vformat(cause, values)};
  if (severity == Severity::error) return log_.add_error(std::move(finding));
  log_.add_warning({cause.data(), cause.size()}, std::move(finding));
}

}  // namespace loopflow::check
