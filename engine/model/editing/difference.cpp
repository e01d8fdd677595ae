#include "engine/model/editing/difference.hpp"

#include <algorithm>
#include <tuple>

namespace loopflow {
namespace {

using Extent = NetworkDifference::Extent;

Extent extent_of(Node one, const Node& other) {
  if (one.id != other.id || one.type != other.type) return Extent::structure;
  one.demands = other.demands;
  if (one.type == NodeType::reservoir) one.elevation = other.elevation;
  if (one.tank) one.tank->initial_head = other.tank->initial_head;
  return one == other ? Extent::listed : Extent::other_data;
}

Extent extent_of(Link one, const Link& other) {
  if (one.id != other.id || one.type != other.type || one.from != other.from || one.to != other.to)
    return Extent::structure;
  for (const auto member : {&Link::diameter, &Link::roughness, &Link::minor_loss, &Link::initial_setting})
    one.*member = other.*member;
  one.initial_status = other.initial_status;
  if (one.leak_area == 0 && one.leak_expansion == 0) one.length = other.length;
  return one == other ? Extent::listed : Extent::other_data;
}

template <class Element>
Extent list_differences(const std::vector<Element>& one, const std::vector<Element>& other, std::vector<Index>& list) {
  Extent extent = Extent::listed;
  for (Index index = 0; index < std::ssize(one) && extent != Extent::structure; ++index) {
    if (one[index] == other[index]) continue;
    list.push_back(index);
    extent = std::max(extent, extent_of(one[index], other[index]));
  }
  return extent;
}

Extent extent_of_the_rest(const Network& one, const Network& other) {
  HydraulicOptions options = one.hydraulics;
  options.demand_multiplier = other.hydraulics.demand_multiplier;
  const bool same_lists = one.nodes.size() == other.nodes.size() && one.links.size() == other.links.size() &&
                          one.patterns.size() == other.patterns.size() && one.curves.size() == other.curves.size();
  if (!same_lists || options.formula != other.hydraulics.formula || options.corrected != other.hydraulics.corrected)
    return Extent::structure;
  const bool same = options == other.hydraulics && one.curves == other.curves && one.controls == other.controls &&
                    one.rules == other.rules;
  return same ? Extent::listed : Extent::other_data;
}

}  // namespace

NetworkDifference compare_networks(const Network& one, const Network& other) {
  NetworkDifference difference{.extent = extent_of_the_rest(one, other)};
  if (difference.extent == Extent::structure) return difference;
  difference.extent = std::max({difference.extent, list_differences(one.nodes, other.nodes, difference.nodes),
                                list_differences(one.links, other.links, difference.links)});
  return difference;
}

void copy_differences(const Network& source, const NetworkDifference& difference, Network& target) {
  // The binding stops compiling when a network gets a member that is not dealt with here.
  [[maybe_unused]] const auto& [title, nodes, junction_count, links, patterns, curves, controls, rules, hydraulics,
                                times, quality, energy, report, files, labels, backdrop, node_ids, link_ids,
                                pattern_ids, curve_ids, encoding] = source;
  for (const Index node : difference.nodes) target.nodes[node] = nodes[node];
  for (const Index link : difference.links) target.links[link] = links[link];
  std::tie(target.title, target.patterns, target.curves, target.controls, target.rules, target.hydraulics, target.times,
           target.quality, target.energy, target.report, target.files, target.labels, target.backdrop,
           target.pattern_ids, target.curve_ids, target.encoding) =
      std::tie(title, patterns, curves, controls, rules, hydraulics, times, quality, energy, report, files, labels,
               backdrop, pattern_ids, curve_ids, encoding);
}

}  // namespace loopflow
