#include "tests/support/network_builder.hpp"

#include "engine/model/geometry.hpp"

namespace loopflow::testing {

NetworkBuilder::NetworkBuilder() {
  network.hydraulics.flow_unit = FlowUnit::cfs;
  network.hydraulics.pressure_unit = PressureUnit::feet;
}

Index NetworkBuilder::add_node(const char* prefix, NodeType type, double elevation) {
  const Index index = network.node_count();
  network.nodes.push_back({.id = prefix + std::to_string(index + 1), .type = type, .elevation = elevation});
  network.node_ids.insert(network.nodes.back().id, index);
  return index;
}

Index NetworkBuilder::add_link(LinkType type, Index from, Index to) {
  const Index index = network.link_count();
  network.links.push_back(
      {.id = std::string("L").append(std::to_string(index + 1)), .from = from, .to = to, .type = type});
  network.link_ids.insert(network.links.back().id, index);
  return index;
}

Index NetworkBuilder::junction(double elevation, double demand) {
  const Index index = add_node("J", NodeType::junction, elevation);
  network.nodes[index].demands.push_back({.base = demand});
  ++network.junction_count;
  return index;
}

Index NetworkBuilder::reservoir(double head) { return add_node("R", NodeType::reservoir, head); }

Index NetworkBuilder::tank(double elevation, double level, double max_level, double diameter) {
  const Index index = add_node("T", NodeType::tank, elevation);
  network.nodes[index].tank.ensure() = {.initial_head = elevation + level,
                                        .min_head = elevation,
                                        .max_head = elevation + max_level,
                                        .area = circle_area(diameter)};
  return index;
}

Index NetworkBuilder::pipe(Index from, Index to, double length, double diameter) {
  constexpr std::array typical_roughness{120.0, 0.0005, 0.012};
  const Index index = add_link(LinkType::pipe, from, to);
  Link& link = network.links[index];
  link.length = length;
  link.diameter = diameter;
  link.roughness = typical_roughness[static_cast<std::size_t>(network.hydraulics.formula)];
  return index;
}

Index NetworkBuilder::pump(Index from, Index to, double design_flow, double design_head) {
  const Index index = power_pump(from, to, 0);
  network.links[index].pump->head_curve = curve({design_flow}, {design_head});
  return index;
}

Index NetworkBuilder::power_pump(Index from, Index to, double horsepower) {
  const Index index = add_link(LinkType::pump, from, to);
  network.links[index].pump.ensure().power = horsepower;
  network.links[index].initial_setting = 1;
  return index;
}

Index NetworkBuilder::valve(LinkType type, Index from, Index to, double diameter, double setting) {
  const Index index = add_link(type, from, to);
  Link& link = network.links[index];
  link.diameter = diameter;
  link.initial_setting = setting;
  link.initial_status = type == LinkType::gpv ? LinkStatus::open : LinkStatus::active;
  return index;
}

Index NetworkBuilder::curve(std::vector<double> x, std::vector<double> y) {
  const auto index = static_cast<Index>(network.curves.size());
  network.curves.push_back(
      {.id = std::string("C").append(std::to_string(index + 1)), .x = std::move(x), .y = std::move(y)});
  network.curve_ids.insert(network.curves.back().id, index);
  return index;
}

Index NetworkBuilder::pattern(std::vector<double> factors) {
  const auto index = static_cast<Index>(network.patterns.size());
  network.patterns.push_back({.id = std::string("P").append(std::to_string(index + 1)), .factors = std::move(factors)});
  network.pattern_ids.insert(network.patterns.back().id, index);
  return index;
}

}  // namespace loopflow::testing
