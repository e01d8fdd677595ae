#include "io/diagnostics/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/diagnostics/diagnostic_log.hpp"
#include "io/error_text.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

const std::string& faulty_id(const Network& network, const Fault& fault) {
  switch (fault.kind) {
    case ElementKind::node: return network.nodes[fault.element].id;
    case ElementKind::link: return network.links[fault.element].id;
    case ElementKind::pattern: return network.patterns[fault.element].id;
    case ElementKind::curve: break;
  }
  return network.curves[fault.element].id;
}

std::string tank_level_cause(const Network& network, const Node& node) {
  const Tank& tank = *node.tank;
  if (tank.min_head > tank.max_head) return fmt::format("tank '{}' has its minimum level above its maximum", node.id);
  if (tank.initial_head < tank.min_head) return fmt::format("tank '{}' starts below its minimum level", node.id);
  if (tank.initial_head > tank.max_head) return fmt::format("tank '{}' starts above its maximum level", node.id);
  return fmt::format("volume curve '{}' does not cover the levels of tank '{}'", network.curves[tank.volume_curve].id,
                     node.id);
}

std::string fault_cause(const Network& network, const Fault& fault) {
  const std::string& id = faulty_id(network, fault);
  switch (fault.code) {
    case 206: return fmt::format("GPV '{}' has no head-loss curve", id);
    case 225: return tank_level_cause(network, network.nodes[fault.element]);
    case 226: return fmt::format("pump '{}' needs HEAD and a curve, or POWER and a rating", id);
    case 227:
      return fmt::format("pump '{}' cannot follow curve '{}': its head must be positive, and fall as its flow rises",
                         id, network.curves[network.links[fault.element].pump->head_curve].id);
    case 230: return fmt::format("the x-values of curve '{}' must increase from each point to the next", id);
    case 231: return fmt::format("curve '{}' has no points", id);
    case 232: return fmt::format("pattern '{}' has no multipliers", id);
    default: return fmt::format("no link starts or ends at junction '{}'; connect it or remove it", id);
  }
}

/// UTF-8 without the control characters that a terminal would obey.
std::string printable(std::string_view text, const TextEncoding& encoding) {
  std::string result = to_utf8(text, encoding);
  std::replace_if(
      result.begin(), result.end(), [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  return result;
}

/// East Asian characters, from U+3000 on, take two columns.
std::size_t display_width(std::string_view utf8) {
  std::size_t width = 0;
  for (const unsigned char byte : utf8) width += (byte & 0xC0) == 0x80 ? 0 : byte >= 0xE3 ? 2 : 1;
  return width;
}

std::string marked_excerpt(const Diagnostic& diagnostic, const TextEncoding& encoding) {
  constexpr std::size_t context_bytes = 120;
  const std::string_view text = diagnostic.text;
  const std::size_t offset = std::min<std::size_t>(diagnostic.offset, text.size());
  const std::size_t start = offset > context_bytes ? truncated(text, offset - context_bytes).size() : 0;
  const std::string shown = printable(truncated(text.substr(start), offset - start + context_bytes), encoding);
  std::string excerpt = fmt::format("{:>6} | {}\n", diagnostic.line, shown.substr(0, shown.find_last_not_of(' ') + 1));
  const std::size_t marked =
      display_width(printable(truncated(text.substr(offset, diagnostic.length), context_bytes), encoding));
  if (marked == 0) return excerpt;
  const std::size_t indent = display_width(printable(text.substr(start, offset - start), encoding));
  return excerpt + fmt::format("{:>6} | {}^{}\n", "", std::string(indent, ' '), std::string(marked - 1, '~'));
}

}  // namespace

int SourceLines::of(ElementKind kind, Index element) const {
  const std::vector<int>& lines = kind == ElementKind::node      ? nodes
                                  : kind == ElementKind::link    ? links
                                  : kind == ElementKind::pattern ? patterns
                                                                 : curves;
  return element >= 0 && element < std::ssize(lines) ? lines[element] : 0;
}

std::vector<Diagnostic> describe_faults(const Network& network, const Validation& validation,
                                        const SourceLines& lines) {
  std::vector<Diagnostic> errors;
  for (const Fault& fault : validation.faults) {
    errors.push_back(inp::general_error(fault.code, fault_cause(network, fault), lines.of(fault.kind, fault.element)));
    errors.back().heading += (fault.code == 225 ? " node " : " ") + faulty_id(network, fault);
  }
  return errors;
}

std::vector<std::string> report_lines(const Diagnostic& diagnostic) {
  const std::string place = diagnostic.line > 0 ? fmt::format("line {}: ", diagnostic.line) : "";
  if (diagnostic.severity == Severity::warning) return {fmt::format("Input warning: {}{}", place, diagnostic.cause)};
  std::vector<std::string> lines{diagnostic.heading};
  if (!diagnostic.text.empty()) lines.push_back(diagnostic.text);
  lines.push_back(fmt::format("  ({}{})", place, diagnostic.cause));
  return lines;
}

std::string compiler_message(const Diagnostic& diagnostic, std::string_view file, const TextEncoding& encoding) {
  const std::string place = diagnostic.line > 0 ? fmt::format(":{}", diagnostic.line) : "";
  const std::string label = diagnostic.severity == Severity::warning ? "warning"
                            : diagnostic.code > 0                    ? fmt::format("error {}", diagnostic.code)
                                                                     : "error";
  return fmt::format("{}{}: {}: {}\n{}", printable(file, {}), place, label, printable(diagnostic.cause, encoding),
                     diagnostic.text.empty() ? "" : marked_excerpt(diagnostic, encoding));
}

}  // namespace loopflow
