#include "engine/model/validate.hpp"

#include <algorithm>
#include <functional>

#include "engine/model/pump_curve.hpp"
#include "engine/model/units.hpp"

namespace loopflow {
namespace {

bool has_valid_levels(const Network& network, const Node& node, double length_unit) {
  const Tank& tank = *node.tank;
  if (tank.initial_head < tank.min_head || tank.initial_head > tank.max_head) return false;
  if (tank.volume_curve == no_index) return true;
  constexpr double level_tolerance = 1e-6;
  const std::vector<double>& levels = network.curves[tank.volume_curve].x;
  return !levels.empty() && (tank.min_head - node.elevation) * length_unit >= levels.front() - level_tolerance &&
         (tank.max_head - node.elevation) * length_unit <= levels.back() + level_tolerance;
}

void find_tank_faults(const Network& network, std::vector<Fault>& faults) {
  const double length_unit = Units(network).length;
  for (Index i = network.junction_count; i < network.node_count(); ++i) {
    const Node& node = network.nodes[i];
    if (node.tank && !has_valid_levels(network, node, length_unit)) faults.push_back({225, ElementKind::node, i});
  }
}

void find_link_faults(const Network& network, std::vector<Fault>& faults) {
  for (Index i = 0; i < network.link_count(); ++i) {
    const Link& link = network.links[i];
    if (link.type == LinkType::gpv && link.curve == no_index) faults.push_back({206, ElementKind::link, i});
    if (link.type != LinkType::pump || fit_pump(network, *link.pump)) continue;
    faults.push_back({link.pump->head_curve == no_index ? 226 : 227, ElementKind::link, i});
  }
}

void find_series_faults(const Network& network, std::vector<Fault>& faults) {
  for (Index i = 0; i < std::ssize(network.patterns); ++i) {
    if (network.patterns[i].factors.empty()) faults.push_back({232, ElementKind::pattern, i});
  }
  for (Index i = 0; i < std::ssize(network.curves); ++i) {
    const std::vector<double>& x = network.curves[i].x;
    if (x.empty()) faults.push_back({231, ElementKind::curve, i});
    if (std::adjacent_find(x.begin(), x.end(), std::greater_equal<>()) != x.end()) {
      faults.push_back({230, ElementKind::curve, i});
    }
  }
}

void find_unconnected_junctions(const Network& network, std::vector<Fault>& faults) {
  std::vector<bool> linked(network.nodes.size());
  for (const Link& link : network.links) linked[link.from] = linked[link.to] = true;
  for (Index i = 0; i < network.junction_count; ++i) {
    if (!linked[i]) faults.push_back({234, ElementKind::node, i});
  }
}

bool is_regulating(LinkType type) { return type == LinkType::prv || type == LinkType::psv || type == LinkType::fcv; }

}  // namespace

Validation validate(const Network& network) {
  if (network.node_count() < 2) return {223};
  if (network.junction_count == network.node_count()) return {224};
  Validation result;
  find_tank_faults(network, result.faults);
  find_link_faults(network, result.faults);
  find_series_faults(network, result.faults);
  const bool faulty_data = !result.faults.empty();
  find_unconnected_junctions(network, result.faults);
  if (!result.faults.empty()) result.code = faulty_data ? 110 : 233;
  return result;
}

ValvePlacement::ValvePlacement(const Network& network, Index except) {
  for (Index i = 0; i < network.link_count(); ++i) {
    const Link& link = network.links[i];
    if (i != except) add(link.type, link.from, link.to);
  }
}

int ValvePlacement::check(const Network& network, LinkType type, Index from, Index to) const {
  if (!is_regulating(type)) return 0;
  if (network.nodes[from].type != NodeType::junction || network.nodes[to].type != NodeType::junction) return 219;
  const Ends inlet = ends_at(from);
  const Ends outlet = ends_at(to);
  // A PRV holds the head at its outlet and a PSV at its inlet.
  int rivals = inlet.prv_outlets + outlet.psv_inlets;
  if (type == LinkType::prv) rivals += outlet.prv_outlets + outlet.prv_inlets + outlet.fcv_inlets;
  if (type == LinkType::psv) rivals += inlet.psv_inlets + inlet.psv_outlets + inlet.fcv_outlets;
  return rivals > 0 ? 220 : 0;
}

void ValvePlacement::count(LinkType type, Index from, Index to, int change) {
  if (!is_regulating(type)) return;
  Ends& inlet = ends_[from];
  Ends& outlet = ends_[to];
  (type == LinkType::prv ? inlet.prv_inlets : type == LinkType::psv ? inlet.psv_inlets : inlet.fcv_inlets) += change;
  (type == LinkType::prv   ? outlet.prv_outlets
   : type == LinkType::psv ? outlet.psv_outlets
                           : outlet.fcv_outlets) += change;
}

ValvePlacement::Ends ValvePlacement::ends_at(Index node) const {
  const auto found = ends_.find(node);
  return found == ends_.end() ? Ends{} : found->second;
}

}  // namespace loopflow
