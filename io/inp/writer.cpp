#include "io/inp/writer.hpp"

#include "io/inp/text/keywords.hpp"
#include "io/inp/text/line.hpp"
#include "io/inp/writing/write_sections.hpp"
#include "platform/console.hpp"
#include "platform/output_file.hpp"

namespace loopflow {
namespace inp {
namespace {

void write_title(TextTable& out, const Network& network) {
  out.begin(Section::title);
  for (const std::string& line : network.title) {
    const std::string_view text = trimmed(line);
    if (text.empty()) continue;
    // A title that was set through the toolkit must not turn into a heading or a comment.
    const bool is_misleading = text.starts_with('[') || text.starts_with("\"[") || text.starts_with(';');
    out.verbatim(is_misleading ? "- " + line : line);
  }
}

void write_patterns(TextTable& out, const Network& network) {
  constexpr std::size_t factors_per_line = 6;
  out.begin(Section::patterns, {"ID", "Multipliers"});
  for (const Pattern& pattern : network.patterns) {
    // This line is blank if there is no comment, so that the one above is not taken for it.
    out.end_line(pattern.comment);
    for (std::size_t i = 0; i < pattern.factors.size(); ++i) {
      if (i % factors_per_line == 0) out.field(pattern.id);
      out.field(pattern.factors[i]);
      if ((i + 1) % factors_per_line == 0 || i + 1 == pattern.factors.size()) out.end_line();
    }
  }
}

void write_curves(TextTable& out, const Network& network) {
  out.begin(Section::curves, {"ID", "X", "Y", "Type"});
  for (const Curve& curve : network.curves) {
    out.end_line(curve.comment);
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      out.field(curve.id).field(curve.x[i]).field(curve.y[i]);
      if (i == 0) out.field(word_for(words::curve_types, curve.type));
      out.end_line();
    }
  }
}

template <class Element>
void write_tags(TextTable& out, std::string_view keyword, const std::vector<Element>& elements) {
  for (const Element& element : elements) {
    if (element.notes && !element.notes->tag.empty()) out.line(keyword, element.id, element.notes->tag);
  }
}

void write_map(TextTable& out, const Network& network) {
  out.begin(Section::coordinates, {"Node", "X", "Y"});
  for (const Node& node : network.nodes) {
    if (node.position) out.line(node.id, node.position->x, node.position->y);
  }
  out.begin(Section::vertices, {"Link", "X", "Y"});
  for (const Link& link : network.links) {
    for (const Point& vertex : link.vertices) out.line(link.id, vertex.x, vertex.y);
  }
  out.begin(Section::labels);
  for (const std::string& line : network.labels) out.verbatim(line);
  out.begin(Section::backdrop);
  for (const std::string& line : network.backdrop) out.verbatim(line);
}

std::string network_text(const Network& network) {
  const Units units(network);
  TextTable out;
  write_title(out, network);
  write_nodes(out, network, units);
  write_links(out, network, units);
  out.begin(Section::tags);
  write_tags(out, "NODE", network.nodes);
  write_tags(out, "LINK", network.links);
  write_patterns(out, network);
  write_curves(out, network);
  write_controls(out, network, units);
  write_rules(out, network);
  write_energy(out, network);
  write_quality(out, network, units);
  write_times(out, network);
  write_report_options(out, network);
  write_options(out, network, units);
  write_map(out, network);
  return out.finish();
}

}  // namespace
}  // namespace inp

std::string inp_text(const Network& network) { return inp::network_text(network); }

std::string controls_text(const Network& network) {
  inp::TextTable out;
  inp::write_controls(out, network, Units(network));
  return out.section_body();
}

std::string rules_text(const Network& network) {
  inp::TextTable out;
  inp::write_rules(out, network);
  return out.section_body();
}

void write_inp(const Network& network, const std::string& path) {
  constexpr FileRole model_role{302, 302, 302};
  write_whole_file(path, with_native_line_ends(inp_text(network)), model_role);
}

}  // namespace loopflow
