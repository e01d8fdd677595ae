#pragma once

// The writer's parts. Each writes several sections.

#include "engine/model/units.hpp"
#include "io/inp/writing/text_table.hpp"

namespace loopflow::inp {

void write_nodes(TextTable& out, const Network& network, const Units& units);
void write_links(TextTable& out, const Network& network, const Units& units);
void write_controls(TextTable& out, const Network& network, const Units& units);
void write_rules(TextTable& out, const Network& network);
void write_energy(TextTable& out, const Network& network);
void write_quality(TextTable& out, const Network& network, const Units& units);
void write_times(TextTable& out, const Network& network);
void write_report_options(TextTable& out, const Network& network);
void write_options(TextTable& out, const Network& network, const Units& units);

/// A head as the level or pressure above a node, in a unit of which `factor` make a foot.
inline std::string height_text(double head, const Node& node, double factor) {
  return exact_text((head - node.elevation) * factor, head,
                    [&](double height) { return node.elevation + height / factor; });
}

}  // namespace loopflow::inp
