#include "io/inp/text/conventions.hpp"
#include "io/inp/text/keywords.hpp"
#include "io/inp/writing/write_sections.hpp"

namespace loopflow::inp {
namespace {

std::string per_day_text(double per_second) { return scaled_text(per_second, seconds_per_day); }

void write_reactions(TextTable& out, const Network& network, const Units& units) {
  const QualityOptions& options = network.quality;
  out.begin(Section::reactions);
  out.line("ORDER", "BULK", options.bulk_order);
  out.line("ORDER", "WALL", options.wall_order);
  out.line("ORDER", "TANK", options.tank_order);
  out.line("GLOBAL", "BULK", per_day_text(options.bulk_coefficient));
  out.line("GLOBAL", "WALL", per_day_text(options.wall_coefficient));
  out.line("LIMITING", "POTENTIAL", scaled_text(options.limiting_potential, units.quality));
  out.line("ROUGHNESS", "CORRELATION", options.roughness_correlation);
  for (const Link& link : network.links) {
    if (!is_pipe(link.type)) continue;
    if (link.bulk_coefficient != options.bulk_coefficient)
      out.line("BULK", link.id, per_day_text(link.bulk_coefficient));
    if (link.wall_coefficient != default_wall_coefficient(network, units, link)) {
      out.line("WALL", link.id, per_day_text(link.wall_coefficient));
    }
  }
  for (const Node& node : network.nodes) {
    if (!node.tank || node.tank->bulk_coefficient == options.bulk_coefficient) continue;
    out.line("TANK", node.id, per_day_text(node.tank->bulk_coefficient));
  }
}

}  // namespace

void write_quality(TextTable& out, const Network& network, const Units& units) {
  out.begin(Section::quality, {"Node", "InitQuality"});
  for (const Node& node : network.nodes) {
    if (node.initial_quality != 0) out.line(node.id, scaled_text(node.initial_quality, units.quality));
  }
  out.begin(Section::sources, {"Node", "Type", "Strength", "Pattern"});
  for (const Node& node : network.nodes) {
    if (!node.source) continue;
    out.field(node.id).field(word_for(words::source_types, node.source->type)).field(node.source->strength);
    if (node.source->pattern != no_index) out.field(network.patterns[node.source->pattern].id);
    out.end_line();
  }
  out.begin(Section::mixing, {"Tank", "Model", "Fraction"});
  for (const Node& node : network.nodes) {
    if (!node.tank || node.tank->mixing == MixingModel::complete) continue;
    out.field(node.id).field(word_for(words::mixing_models, node.tank->mixing));
    if (node.tank->mixing == MixingModel::two_compartment) out.field(node.tank->mixing_fraction);
    out.end_line();
  }
  write_reactions(out, network, units);
}

}  // namespace loopflow::inp
