#include "io/inp/reading/unused.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

namespace loopflow::inp {
namespace {

std::vector<bool> find_used_curves(const Network& network) {
  std::vector<bool> used(network.curves.size());
  const auto mark = [&](Index curve) {
    if (curve != no_index) used[curve] = true;
  };
  for (const Node& node : network.nodes) {
    if (node.tank) mark(node.tank->volume_curve);
  }
  for (const Link& link : network.links) {
    mark(link.curve);
    if (!link.pump) continue;
    mark(link.pump->head_curve);
    mark(link.pump->efficiency_curve);
  }
  return used;
}

void order_points(Curve& curve) {
  std::map<double, double> points;
  for (std::size_t i = 0; i < curve.x.size(); ++i) points.emplace(curve.x[i], curve.y[i]);
  curve.x.clear();
  curve.y.clear();
  for (const auto& [x, y] : points) {
    curve.x.push_back(x);
    curve.y.push_back(y);
  }
}

/// Calls `visit` with each place in the network that holds a node's index.
template <class Visit>
void for_each_node_reference(Network& network, Visit visit) {
  for (Link& link : network.links) {
    visit(link.from);
    visit(link.to);
  }
  for (Control& control : network.controls) {
    if (control.node != no_index) visit(control.node);
  }
  for (Rule& rule : network.rules) {
    for (Premise& premise : rule.premises) {
      if (premise.object == RuleObject::node) visit(premise.element);
    }
  }
  if (network.quality.trace_node != no_index) visit(network.quality.trace_node);
}

bool has_outflow(const Node& node) {
  return node.emitter > 0 ||
         std::any_of(node.demands.begin(), node.demands.end(), [](const Demand& demand) { return demand.base != 0; });
}

/// `dropped` is in rising order.
void drop_junctions(Network& network, SourceLines& lines, const std::vector<Index>& dropped) {
  const auto new_index = [&](Index node) {
    return node - static_cast<Index>(std::lower_bound(dropped.begin(), dropped.end(), node) - dropped.begin());
  };
  for_each_node_reference(network, [&](Index& node) { node = new_index(node); });
  for (Index node = dropped.front(); node < network.node_count(); ++node) {
    if (std::binary_search(dropped.begin(), dropped.end(), node)) continue;
    network.nodes[new_index(node)] = std::move(network.nodes[node]);
    lines.nodes[new_index(node)] = lines.nodes[node];
  }
  network.nodes.resize(network.nodes.size() - dropped.size());
  lines.nodes.resize(network.nodes.size());
  network.junction_count -= static_cast<Index>(dropped.size());
  network.node_ids.rebuild(network.nodes);
}

}  // namespace

void order_unused_curves(Network& network, const SourceLines& lines, DiagnosticLog& log) {
  std::vector<bool> used;
  for (Index i = 0; i < std::ssize(network.curves); ++i) {
    Curve& curve = network.curves[i];
    if (std::adjacent_find(curve.x.begin(), curve.x.end(), std::greater_equal<>()) == curve.x.end()) continue;
    if (used.empty()) used = find_used_curves(network);
    if (used[i]) continue;
    order_points(curve);
    constexpr std::string_view cause =
        "the x-values of curve '{}' do not increase; as nothing uses it, they are sorted";
    log.add_leniency(cause, general_warning(fmt::format(cause, curve.id), lines.curves[i]));
  }
}

void drop_unused_junctions(Network& network, SourceLines& lines, DiagnosticLog& log) {
  if (network.links.empty()) return;
  std::vector<char> used(network.nodes.size());
  for_each_node_reference(network, [&](Index node) { used[node] = 1; });
  std::vector<Index> dropped;
  for (Index i = 0; i < network.junction_count; ++i) {
    if (used[i] != 0 || has_outflow(network.nodes[i])) continue;
    dropped.push_back(i);
    constexpr std::string_view cause = "junction '{}' is unconnected; as it has no demand, it is left out";
    log.add_leniency(cause, general_warning(fmt::format(cause, network.nodes[i].id), lines.nodes[i]));
  }
  if (!dropped.empty()) drop_junctions(network, lines, dropped);
}

}  // namespace loopflow::inp
