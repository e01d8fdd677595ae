#include "engine/study/scenario_variation.hpp"

#include <algorithm>
#include <iterator>

#include "engine/simulation/demands.hpp"
#include "engine/solver/rescue/restraint.hpp"
#include "engine/solver/trials/status_rules.hpp"
#include "engine/study/cases/starting_point.hpp"

namespace loopflow {

VariationFinder::VariationFinder(const Network& original, const SteadyCase& base)
    : original_(original),
      base_(base),
      opening_(opening_state(original, base.state.time)),
      is_operated_(operated_links(original)) {
  for (const Control& control : original.controls) {
    if (!is_pressure_control(original, control)) continue;
    const Index link = control.link;
    const bool is_as_opened = is_shut(original, base.state, link) == is_shut(original, opening_, link) &&
                              base.state.setting[link] == opening_.setting[link];
    if (!is_as_opened) uncontrolled_.push_back({link, opening_.status[link], opening_.setting[link]});
  }
}

bool VariationFinder::describe(const EditedNetwork& edited, Variation& variation) {
  changes_operation_ = changes_sources_ = false;
  variation.modes = uncontrolled_;
  if (!add_links(edited, variation)) return false;
  add_nodes(edited, variation);
  if (changes_operation_ || changes_sources_) {
    if (!add_operation(edited.get(), variation)) return false;
  } else if (!variation.shut.empty()) {
    base_.reach.cut_off_by(variation.shut, {}, scratch_, variation.cut_off);
  }
  if (variation.cut_off.empty()) return true;
  std::ranges::sort(variation.cut_off);
  const auto is_cut_off = [&](const Variation::NodeValue& one) {
    return std::ranges::binary_search(variation.cut_off, one.node);
  };
  std::erase_if(variation.demands, is_cut_off);
  std::erase_if(variation.emitters, is_cut_off);
  return true;
}

bool VariationFinder::add_links(const EditedNetwork& edited, Variation& variation) {
  for (const Index index : edited.edited_links()) {
    const Link& link = edited.get().links[index];
    const Link& before = original_.links[index];
    if (link.diameter != before.diameter || link.roughness != before.roughness) {
      if (!is_pipe(link.type)) return false;
      changes_operation_ |= is_placeholder(original_, link) != is_placeholder(original_, before);
      variation.conduits.push_back({index, make_conduit(edited.get(), link, no_setting)});
    }
    if (is_pipe(link.type) && link.initial_status == before.initial_status) continue;
    if (is_pipe(link.type) && link.initial_status == LinkStatus::closed && !is_operated_[index]) {
      variation.shut.push_back(index);
    } else {
      changes_operation_ = true;
    }
  }
  return true;
}

void VariationFinder::add_nodes(const EditedNetwork& edited, Variation& variation) {
  const Network& network = edited.get();
  const auto add_junction = [&](Index node) {
    const double demand = junction_demand(network, node, opening_.time);
    const double emitter = network.nodes[node].emitter;
    changes_sources_ |= (demand < 0) != (opening_.full_demand[node] < 0);
    if (!base_.reach.reaches(node)) return;
    if (demand != opening_.full_demand[node]) variation.demands.push_back({node, demand});
    if (emitter != original_.nodes[node].emitter) variation.emitters.push_back({node, emitter});
  };
  const bool changes_all = network.hydraulics.demand_multiplier != original_.hydraulics.demand_multiplier;
  for (Index node = 0; changes_all && node < network.junction_count; ++node) add_junction(node);
  for (const Index node : edited.edited_nodes()) {
    changes_operation_ |= !network.is_junction(node);
    if (network.is_junction(node) && !changes_all) add_junction(node);
  }
}

bool VariationFinder::add_operation(const Network& network, Variation& variation) const {
  const HydraulicState opening = opening_state(network, opening_.time);
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    if (opening.head[node] != opening_.head[node]) variation.fixed_heads.push_back({node, opening.head[node]});
  }
  for (Index index = 0; index < network.link_count(); ++index) {
    if (opening.status[index] == opening_.status[index] && opening.setting[index] == opening_.setting[index]) continue;
    const Link& link = network.links[index];
    if (!base_.reach.reaches(link.from) || !base_.reach.reaches(link.to)) return false;
    variation.modes.push_back({index, opening.status[index], opening.setting[index]});
    if (is_valve(link.type)) variation.conduits.push_back({index, make_conduit(network, link, opening.setting[index])});
  }
  if (!changes_sources_ && base_.reach.has_same_ways(network, opening)) return true;
  const Reach reach(network, opening);
  std::ranges::set_difference(reach.unreached(), base_.reach.unreached(), std::back_inserter(variation.cut_off));
  return std::ranges::includes(reach.unreached(), base_.reach.unreached());
}

}  // namespace loopflow
