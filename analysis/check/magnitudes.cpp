#include <algorithm>
#include <optional>

#include "analysis/check/findings.hpp"
#include "analysis/check/zones.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/units.hpp"
#include "engine/model/volume_curve.hpp"

namespace loopflow::check {
namespace {

constexpr double narrowest_pipe_feet = 0.01;
// In ft/s.
constexpr double sluggish_velocity = 0.1;
constexpr double absurd_velocity = 50;

template <class Predicate>
std::vector<Index> pipes_where(const Network& network, Predicate holds) {
  std::vector<Index> pipes;
  for (Index i = 0; i < network.link_count(); ++i) {
    if (is_pipe(network.links[i].type) && holds(network.links[i])) pipes.push_back(i);
  }
  return pipes;
}

double total_base_demand(const Network& network) {
  double demand = 0;
  for (const Node& node : network.nodes) demand += base_demand(network, node);
  return demand;
}

/// All demand must pass the links at the sources. A pump counts as the widest pipe. Nothing if one is a placeholder.
std::optional<double> source_velocity(const Network& network) {
  double widest = 0;
  for (const Link& link : network.links) widest = std::max(widest, link.diameter);
  double area = 0;
  for (const Link& link : network.links) {
    if (network.is_junction(link.from) && network.is_junction(link.to)) continue;
    const double diameter = link.pump ? widest : link.diameter;
    if (diameter < narrowest_pipe_feet) return {};
    area += circle_area(diameter);
  }
  return area > 0 ? std::optional(total_base_demand(network) / area) : std::nullopt;
}

void check_diameters(const Network& network, const Units& units, Findings& findings) {
  // Real models have a few huge or tiny dummy pipes, so only the majority tells of the unit.
  constexpr double widest_main_inches = 75;
  constexpr double narrowest_main_millimeters = 25;
  const std::size_t pipe_count = pipes_where(network, [](const Link& /*pipe*/) { return true; }).size();
  const std::vector<Index> odd = pipes_where(network, [&](const Link& pipe) {
    const double diameter = pipe.diameter * units.diameter;
    return units.metric ? diameter < narrowest_main_millimeters : diameter > widest_main_inches;
  });
  // Tunnels and house pipes have such sizes, and then flows to match.
  const double velocity = source_velocity(network).value_or(0);
  const bool suit_flows = findings.states_flow_unit() && velocity > sluggish_velocity && velocity < absurd_velocity;
  if (2 * odd.size() > pipe_count && !suit_flows) {
    return findings.warn(at_link(odd.front()), "most pipes, such as '{}' at {:g}, are too {}",
                         network.links[odd.front()].id, network.links[odd.front()].diameter * units.diameter,
                         units.metric
                             ? "narrow: with metric flow units, diameters are in millimetres, not inches or metres"
                         : findings.states_flow_unit()
                             ? "wide: with US flow units, diameters are in inches, not millimetres"
                             : "wide: with US flow units, diameters are in inches; is UNITS missing from [OPTIONS]?");
  }
  const std::vector<Index> tiny =
      pipes_where(network, [](const Link& pipe) { return pipe.diameter < narrowest_pipe_feet; });
  if (tiny.empty()) return;
  findings.warn(at_link(tiny.front()), "the diameter of {} is tiny; its unit is the {}",
                findings.list(ElementKind::link, tiny), units.metric ? "millimetre" : "inch");
}

void check_roughness(const Network& network, const Units& units, Findings& findings) {
  struct Range {
    double least;
    double most;
    std::string_view meaning;
  };
  static constexpr Range ranges[] = {{10, 1000, "a Hazen-Williams C, which is near 100"},
                                     {0, 50, "a Darcy-Weisbach height, in millimetres or thousandths of a foot"},
                                     {0, 0.1, "a Manning n, which is near 0.01"}};
  const Range& range = ranges[static_cast<std::size_t>(network.hydraulics.formula)];
  const std::vector<Index> odd = pipes_where(network, [&](const Link& pipe) {
    return pipe.roughness * units.roughness < range.least || pipe.roughness * units.roughness > range.most;
  });
  if (odd.empty()) return;
  findings.warn(
      at_link(odd.front()), "the roughness of {} ({:g}) is unlike {}; check its units and HEADLOSS in [OPTIONS]",
      findings.list(ElementKind::link, odd), network.links[odd.front()].roughness * units.roughness, range.meaning);
}

void check_total_demand(const Network& network, Findings& findings) {
  const std::optional<double> velocity = source_velocity(network);
  if (!velocity || *velocity <= absurd_velocity) return;
  findings.warn(whole_model, "the base demand of {} would leave the sources at {}/s; {}",
                findings.flow_text(total_base_demand(network)), findings.length_text(*velocity),
                findings.states_flow_unit() ? "check the demands, and the diameters at the sources"
                                            : "is UNITS missing from [OPTIONS]?");
}

void check_elevations(const Network& network, Findings& findings) {
  const auto is_pump = [](const Link& link) { return link.type == LinkType::pump; };
  const Zones zones(network, [](Index /*link*/) { return true; });
  if (std::any_of(network.links.begin(), network.links.end(), is_pump)) return;
  std::vector<Index> high;
  for (Index i = 0; i < network.junction_count; ++i) {
    const Zone& zone = zones.of(i);
    const bool is_above = zone.has_fixed_head() && !zone.has_inflow && network.nodes[i].elevation > zone.highest_head;
    if (is_above && base_demand(network, network.nodes[i]) > 0) high.push_back(i);
  }
  if (high.empty()) return;
  findings.warn(at_node(high.front()),
                "the demand at {} lies above every source, and there is no pump; check the units of elevation",
                findings.list(ElementKind::node, high));
}

void check_volume_curves(const Network& network, Findings& findings) {
  for (const Node& node : network.nodes) {
    if (!node.tank || node.tank->volume_curve == no_index) continue;
    const Curve& curve = network.curves[node.tank->volume_curve];
    const Subject subject = at_curve(node.tank->volume_curve);
    if (has_falling_curve(network, node)) {
      findings.warn(subject, "by curve '{}', tank '{}' holds less as it fills; is it a curve of areas?", curve.id,
                    node.id);
    } else if (has_exchanged_curve(network, node)) {
      findings.warn(subject,
                    "curve '{}' reaches a level of {:g}, far above tank '{}'; are its levels and volumes exchanged?",
                    curve.id, curve.x.back(), node.id);
    }
  }
}

void check_option_values(const Network& network, Findings& findings) {
  constexpr double densest_liquid = 20;
  constexpr double thinnest_liquid = 0.01 * water_viscosity;
  constexpr Seconds long_run = seconds_per_day * 365 * 5;
  constexpr Seconds long_step = 2 * seconds_per_day;
  const HydraulicOptions& options = network.hydraulics;
  if (options.specific_gravity > densest_liquid) {
    findings.warn(whole_model, "the specific gravity is {:g}; it has no units, and is 1 for water",
                  options.specific_gravity);
  }
  if (options.viscosity < thinnest_liquid && options.formula == HeadLossFormula::darcy_weisbach) {
    findings.warn(whole_model, "the viscosity is {:.3g} times water's; check its units, or write 1 for water",
                  options.viscosity / water_viscosity);
  }
  if (network.energy.efficiency <= 1 || network.energy.efficiency > 100) {
    findings.warn(whole_model, "the global efficiency is {:g}; it is in percent", network.energy.efficiency);
  }
  const Times& times = network.times;
  if (times.duration > long_run || (times.duration > 0 && times.hydraulic_step > long_step)) {
    findings.warn(whole_model, "the run lasts {} days in steps of {} minutes; a time without units is in hours",
                  times.duration / seconds_per_day, times.hydraulic_step / 60);
  }
}

}  // namespace

void check_magnitudes(const Network& network, Findings& findings) {
  const Units units(network);
  check_diameters(network, units, findings);
  check_roughness(network, units, findings);
  check_total_demand(network, findings);
  check_elevations(network, findings);
  check_volume_curves(network, findings);
  check_option_values(network, findings);
}

}  // namespace loopflow::check
