#include <cmath>

#include "engine/model/geometry.hpp"
#include "io/inp/text/keywords.hpp"
#include "io/inp/text/limits.hpp"
#include "io/inp/writing/write_sections.hpp"

namespace loopflow::inp {
namespace {

std::string_view comment_of(const Boxed<Notes>& notes) { return notes ? notes->comment : std::string_view(); }

bool fits_on_junction_line(const Node& node) {
  return node.demands.size() == 1 && node.demands.front().category.value().empty();
}

void write_demand(TextTable& out, const Network& network, const Units& units, const Demand& demand) {
  out.field(scaled_text(demand.base, units.flow));
  if (demand.pattern != no_index) out.field(network.patterns[demand.pattern].id);
}

void write_tank(TextTable& out, const Network& network, const Units& units, const Node& node) {
  const Tank& tank = *node.tank;
  for (const double head : {tank.initial_head, tank.min_head, tank.max_head})
    out.field(height_text(head, node, units.length));
  out.field(exact_text(std::sqrt(tank.area / circle_area(1)) * units.length, tank.area,
                       [&](double diameter) { return circle_area(diameter / units.length); }));
  // A volume that a file cannot hold came of the minimum level and the diameter, and 0 stands for that.
  const bool fits = tank.min_volume > 0 && tank.min_volume * units.volume < max_magnitude;
  out.field(scaled_text(fits ? tank.min_volume : 0, units.volume));
  if (tank.volume_curve != no_index) out.field(network.curves[tank.volume_curve].id);
  if (tank.volume_curve == no_index && tank.can_overflow) out.field("*");
  if (tank.can_overflow) out.field("YES");
}

void write_pipe(TextTable& out, const Units& units, const Link& pipe) {
  out.field(scaled_text(pipe.length, units.length)).field(scaled_text(pipe.diameter, units.diameter));
  out.field(scaled_text(pipe.roughness, units.roughness)).field(pipe.minor_loss);
  out.field(pipe.type == LinkType::check_valve_pipe ? "CV" : is_closed(pipe.initial_status) ? "CLOSED" : "OPEN");
}

void write_pump(TextTable& out, const Network& network, const Units& units, const Link& link) {
  const Pump& pump = *link.pump;
  if (pump.head_curve != no_index) out.field("HEAD").field(network.curves[pump.head_curve].id);
  // A file cannot say that a metric rating is to be taken as it is, so it gets what EPANET 2.3 will inflate to that.
  const double deflation = network.hydraulics.inflate_metric_power ? 1 : units.power;
  if (pump.power > 0) out.field("POWER").field(scaled_text(pump.power * deflation, units.power));
  if (link.initial_setting != 1 && !is_closed(link.initial_status)) out.field("SPEED").field(link.initial_setting);
  if (pump.speed_pattern != no_index) out.field("PATTERN").field(network.patterns[pump.speed_pattern].id);
}

void write_valve(TextTable& out, const Network& network, const Units& units, const Link& valve) {
  out.field(scaled_text(valve.diameter, units.diameter));
  out.field(word_for(words::valve_types, static_cast<int>(valve.type) - static_cast<int>(LinkType::prv)));
  if (valve.type != LinkType::gpv) {
    out.field(scaled_text(valve.initial_setting == no_setting ? 0 : valve.initial_setting, units.setting(valve.type)));
  } else if (valve.curve != no_index) {
    out.field(network.curves[valve.curve].id);
  } else {
    return;
  }
  out.field(valve.minor_loss);
  if (valve.type == LinkType::pcv && valve.curve != no_index) out.field(network.curves[valve.curve].id);
}

Section begin_link_section(TextTable& out, LinkType type, Section current) {
  const Section section = is_pipe(type) ? Section::pipes : is_valve(type) ? Section::valves : Section::pumps;
  if (section == current) return section;
  if (is_pipe(type)) {
    out.begin(section, {"ID", "Node1", "Node2", "Length", "Diameter", "Roughness", "MinorLoss", "Status"});
  } else if (is_valve(type)) {
    out.begin(section, {"ID", "Node1", "Node2", "Diameter", "Type", "Setting", "MinorLoss"});
  } else {
    out.begin(section, {"ID", "Node1", "Node2", "Parameters"});
  }
  return section;
}

/// A section is opened again wherever the kind changes, which keeps every element's index.
void write_fixed_heads(TextTable& out, const Network& network, const Units& units) {
  NodeType current = NodeType::junction;
  for (Index i = network.junction_count; i < network.node_count(); ++i) {
    const Node& node = network.nodes[i];
    if (node.type != current && node.tank) {
      out.begin(Section::tanks, {"ID", "Elevation", "InitLevel", "MinLevel", "MaxLevel", "Diameter", "MinVolume",
                                 "VolumeCurve", "Overflow"});
    } else if (node.type != current) {
      out.begin(Section::reservoirs, {"ID", "Head", "Pattern"});
    }
    current = node.type;
    out.field(node.id).field(scaled_text(node.elevation, units.length));
    if (node.tank) write_tank(out, network, units, node);
    if (!node.tank && node.head_pattern != no_index) out.field(network.patterns[node.head_pattern].id);
    out.end_line(comment_of(node.notes));
  }
}

void write_statuses(TextTable& out, const Network& network) {
  out.begin(Section::status, {"Link", "Status"});
  for (const Link& link : network.links) {
    if (is_pipe(link.type)) continue;
    const bool held_open = is_valve(link.type) && link.type != LinkType::gpv && link.initial_status == LinkStatus::open;
    if (held_open || is_closed(link.initial_status)) out.line(link.id, held_open ? "OPEN" : "CLOSED");
  }
}

void write_leakage(TextTable& out, const Network& network, const Units& units) {
  const auto per_length = [&](double value) {
    return exact_text(value / units.length, value, [&](double written) { return written * units.length; });
  };
  // Without leaks the section is left out, since older programs do not know it.
  bool begun = false;
  for (const Link& link : network.links) {
    if (link.leak_area == 0 && link.leak_expansion == 0) continue;
    if (!begun) out.begin(Section::leakage, {"Pipe", "LeakArea", "Expansion"});
    begun = true;
    out.line(link.id, per_length(link.leak_area), per_length(link.leak_expansion));
  }
}

}  // namespace

void write_nodes(TextTable& out, const Network& network, const Units& units) {
  const std::span junctions(network.nodes.data(), network.junction_count);
  out.begin(Section::junctions, {"ID", "Elevation", "Demand", "Pattern"});
  for (const Node& node : junctions) {
    out.field(node.id).field(scaled_text(node.elevation, units.length));
    if (fits_on_junction_line(node)) write_demand(out, network, units, node.demands.front());
    out.end_line(comment_of(node.notes));
  }
  write_fixed_heads(out, network, units);
  out.begin(Section::demands, {"Junction", "Demand", "Pattern", "Category"});
  for (const Node& node : junctions) {
    if (fits_on_junction_line(node)) continue;
    for (const Demand& demand : node.demands) {
      write_demand(out.field(node.id), network, units, demand);
      out.end_line(demand.category.value());
    }
  }
  out.begin(Section::emitters, {"Junction", "Coefficient"});
  for (const Node& node : junctions) {
    if (node.emitter > 0) out.line(node.id, scaled_text(node.emitter, units.emitter));
  }
}

void write_links(TextTable& out, const Network& network, const Units& units) {
  Section section = Section::unknown;
  for (const Link& link : network.links) {
    section = begin_link_section(out, link.type, section);
    out.field(link.id).field(network.nodes[link.from].id).field(network.nodes[link.to].id);
    if (section == Section::pipes) write_pipe(out, units, link);
    if (section == Section::pumps) write_pump(out, network, units, link);
    if (section == Section::valves) write_valve(out, network, units, link);
    out.end_line(comment_of(link.notes));
  }
  write_statuses(out, network);
  write_leakage(out, network, units);
}

}  // namespace loopflow::inp
