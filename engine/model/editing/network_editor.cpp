#include "engine/model/editing/network_editor.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/model/editing/lists.hpp"
#include "engine/model/editing/references.hpp"
#include "engine/model/units.hpp"

namespace loopflow {
namespace {

constexpr std::array node_results{
    &HydraulicState::head,         &HydraulicState::outflow,      &HydraulicState::delivered_demand,
    &HydraulicState::emitter_flow, &HydraulicState::leakage_flow, &HydraulicState::full_demand};

Link default_link(const Network& network, std::string_view id, LinkType type, Index from, Index to) {
  constexpr double diameter = 10;                      // inches or mm
  constexpr double pipe_length = 330;                  // ft
  constexpr double roughness[] = {130, 0.0005, 0.01};  // by head-loss formula
  Link link{.id = std::string(id), .from = from, .to = to, .type = type};
  if (type == LinkType::pump) {
    link.pump.ensure();
    link.initial_setting = 1;
    return link;
  }
  link.diameter = diameter / Units(network).diameter;
  if (is_valve(type)) {
    link.initial_status = LinkStatus::active;
  } else {
    link.length = pipe_length;
    link.roughness = roughness[static_cast<int>(network.hydraulics.formula)];
  }
  return link;
}

void erase_origin(std::vector<Index>& origins, Index position) {
  if (position < std::ssize(origins)) origins.erase(origins.begin() + position);
}

template <class Item>
void sort_by_rank(std::vector<Item>& items, const std::vector<Index>& ranks) {
  std::vector<Item> sorted(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) sorted[ranks[i]] = std::move(items[i]);
  items = std::move(sorted);
}

template <class Value>
void copy_from_origins(std::vector<Value>& values, const std::vector<Value>& old, const std::vector<Index>& origins) {
  for (std::size_t i = 0; i < origins.size(); ++i) {
    if (origins[i] != no_index && origins[i] < std::ssize(old)) values[i] = old[origins[i]];
  }
}

}  // namespace

Index NetworkEditor::add_node(std::string_view id, NodeType type) {
  require_new_id(network_->nodes, network_->node_ids, id);
  Node node{.id = std::string(id), .type = type};
  if (type == NodeType::junction) node.demands.emplace_back();
  if (type == NodeType::tank) node.tank.ensure().area = 1;
  const Index position = append_element(network_->nodes, network_->node_ids, std::move(node));
  if (type == NodeType::junction && position == network_->junction_count) {
    ++network_->junction_count;
  } else {
    order_.extend();
  }
  ++revision_;
  return position;
}

void NetworkEditor::remove_node(Index node, Dependents dependents) {
  const auto touches = [&](const Link& link) { return link.from == node || link.to == node; };
  require(node != network_->quality.trace_node, errc::node_is_traced);
  if (dependents == Dependents::refuse) {
    require(!is_controlled(*network_, RuleObject::node, node), errc::element_in_control);
    require(std::none_of(network_->links.begin(), network_->links.end(), touches), errc::node_has_links);
  }
  if (is_given_fixed_head(node)) --given_fixed_heads_;
  node = order_.rank(node);
  sort_nodes();
  for (Index link = network_->link_count() - 1; link >= 0; --link) {
    if (touches(network_->links[link])) remove_link(link, Dependents::remove);
  }
  remove_controls_on(*network_, RuleObject::node, node);
  if (network_->is_junction(node)) --network_->junction_count;
  erase_element(network_->nodes, network_->node_ids, node);
  visit_node_references(*network_, [&](Index& reference) { follow_erasure(reference, node); });
  erase_origin(node_origins_, node);
  nodes_moved();
  ++revision_;
}

void NetworkEditor::fix_head(Index tank, double head) {
  Node& node = network_->nodes[tank];
  node.type = NodeType::reservoir;
  node.elevation = head;
  node.tank.reset();
  ++revision_;
}

void NetworkEditor::sort_nodes() {
  if (order_.is_sorted()) return;
  std::vector<Index> ranks(network_->nodes.size());
  for (Index node = 0; node < network_->node_count(); ++node) ranks[node] = order_.rank(node);
  node_origins_.resize(ranks.size(), no_index);
  sort_by_rank(network_->nodes, ranks);
  sort_by_rank(node_origins_, ranks);
  visit_node_references(*network_, [&](Index& node) { node = node == no_index ? node : ranks[node]; });
  network_->node_ids.rebuild(network_->nodes);
  network_->junction_count = order_.junction_count();
  nodes_moved();
}

Index NetworkEditor::add_link(std::string_view id, LinkType type, Index from, Index to) {
  require_new_id(network_->links, network_->link_ids, id);
  require(from != no_index && to != no_index, errc::undefined_node);
  require(from != to, errc::same_end_nodes);
  if (const int code = valves().check(*network_, type, from, to)) throw Error(code);
  return append_link(id, type, from, to);
}

void NetworkEditor::remove_link(Index link, Dependents dependents) {
  require(dependents == Dependents::remove || !is_controlled(*network_, RuleObject::link, link),
          errc::element_in_control);
  remove_controls_on(*network_, RuleObject::link, link);
  const Link& old = network_->links[link];
  valves().remove(old.type, old.from, old.to);
  erase_element(network_->links, network_->link_ids, link);
  visit_link_references(*network_, [&](Index& reference) { follow_erasure(reference, link); });
  erase_origin(link_origins_, link);
  ++renumberings_;
  ++revision_;
}

void NetworkEditor::reconnect_link(Index link, Index from, Index to) {
  require(from != to, errc::same_end_nodes);
  Link& moved = network_->links[link];
  if (from != moved.from || to != moved.to) place_link(moved, moved.type, from, to);
}

Index NetworkEditor::change_link_type(Index link, LinkType type, Dependents dependents) {
  Link& old = network_->links[link];
  if (type == old.type) return link;
  require(dependents == Dependents::remove || !is_controlled(*network_, RuleObject::link, link),
          errc::element_in_control);
  const bool stays_pipe = is_pipe(old.type) && is_pipe(type);
  place_link(old, type, old.from, old.to);
  if (stays_pipe) {
    if (type == LinkType::check_valve_pipe) old.initial_status = LinkStatus::open;
    return link;
  }
  const Link replaced = old;
  remove_link(link, Dependents::remove);
  return append_link(replaced.id, type, replaced.from, replaced.to);
}

void NetworkEditor::change_valve_type(Index valve, LinkType type) {
  Link& link = network_->links[valve];
  if (type == link.type) return;
  const Units units(*network_);
  const double factor = link.type == LinkType::gpv ? 0 : units.setting(link.type) / units.setting(type);
  place_link(link, type, link.from, link.to);
  const auto convert = [&](double& setting) {
    constexpr double fully_open = 100;
    if (setting == no_setting) return;
    setting = type == LinkType::gpv ? 0 : setting * factor;
    if (type == LinkType::pcv) setting = std::min(setting, fully_open);
  };
  convert(link.initial_setting);
  for (Control& control : network_->controls) {
    if (control.link == valve) convert(control.setting);
  }
  link.curve = no_index;
}

void NetworkEditor::mark_origins() {
  node_origins_.resize(network_->nodes.size());
  link_origins_.resize(network_->links.size());
  std::iota(node_origins_.begin(), node_origins_.end(), 0);
  std::iota(link_origins_.begin(), link_origins_.end(), 0);
}

HydraulicState NetworkEditor::carry_over(const HydraulicState& state) const {
  HydraulicState moved;
  moved.time = state.time;
  extend(moved);
  for (const auto values : node_results) copy_from_origins(moved.*values, state.*values, node_origins_);
  copy_from_origins(moved.flow, state.flow, link_origins_);
  copy_from_origins(moved.status, state.status, link_origins_);
  copy_from_origins(moved.setting, state.setting, link_origins_);
  return moved;
}

void NetworkEditor::extend(HydraulicState& state) const {
  for (const auto values : node_results) (state.*values).resize(network_->nodes.size());
  state.volume.resize(network_->node_count() - network_->junction_count);
  state.flow.resize(network_->links.size());
  state.status.resize(network_->links.size(), LinkStatus::closed);
  state.setting.resize(network_->links.size(), no_setting);
}

void NetworkEditor::nodes_moved() {
  order_ = NodeOrder(*network_);
  valves_.reset();
  ++renumberings_;
}

ValvePlacement& NetworkEditor::valves() { return valves_ ? *valves_ : valves_.emplace(*network_); }

/// Gives a link a type and ends, if the rules on valves allow them.
void NetworkEditor::place_link(Link& link, LinkType type, Index from, Index to) {
  ValvePlacement& placement = valves();
  placement.remove(link.type, link.from, link.to);
  const int code = placement.check(*network_, type, from, to);
  if (code == 0) {
    link.type = type;
    link.from = from;
    link.to = to;
    ++revision_;
  }
  placement.add(link.type, link.from, link.to);
  require(code == 0, code);
}

Index NetworkEditor::append_link(std::string_view id, LinkType type, Index from, Index to) {
  valves().add(type, from, to);
  ++revision_;
  return append_element(network_->links, network_->link_ids, default_link(*network_, id, type, from, to));
}

}  // namespace loopflow
