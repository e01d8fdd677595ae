#include "engine/simulation/habit_watch.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/outflow.hpp"
#include "engine/model/volume_curve.hpp"
#include "engine/simulation/simple_controls.hpp"
#include "engine/simulation/step_length.hpp"
#include "engine/simulation/tanks.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {
namespace {

std::vector<Index> used_patterns(const Network& network) {
  std::vector<bool> used(network.patterns.size());
  const auto use = [&](Index pattern, Index fallback = no_index) {
    if (pattern != no_index || fallback != no_index) used[pattern == no_index ? fallback : pattern] = true;
  };
  for (const Node& node : network.nodes) {
    for (const Demand& demand : node.demands) {
      if (demand.base != 0) use(demand.pattern, network.hydraulics.default_pattern);
    }
    use(node.head_pattern);
    if (node.source && network.quality.kind == QualityKind::chemical) use(node.source->pattern);
  }
  for (const Link& link : network.links) {
    if (!link.pump) continue;
    use(link.pump->speed_pattern);
    if (link.pump->price > 0 || network.energy.price > 0) use(link.pump->price_pattern, network.energy.price_pattern);
  }
  std::vector<Index> patterns;
  for (Index pattern = 0; pattern < std::ssize(used); ++pattern) {
    if (used[pattern]) patterns.push_back(pattern);
  }
  return patterns;
}

}  // namespace

HabitWatch::HabitWatch(const Network& network, FindingLog& findings)
    : network_(&network), findings_(&findings), tracer_(network) {
  network_changed();
}

void HabitWatch::reset() {
  for (Operated& pump : pumps_) pump = {pump.link};
  unsupplied_.clear();
  used_patterns_.reset();
}

void HabitWatch::network_changed() {
  tracer_.network_changed();
  used_patterns_.reset();
  emitters_.clear();
  breakers_.clear();
  pumps_.clear();
  positional_valves_.clear();
  for (Index node = 0; node < network_->junction_count; ++node) {
    if (network_->nodes[node].emitter > 0) emitters_.push_back(node);
  }
  const std::vector<bool> operated = operated_links(*network_);
  for (Index link = 0; link < network_->link_count(); ++link) {
    const LinkType type = network_->links[link].type;
    if (type == LinkType::pbv) breakers_.push_back(link);
    if (type == LinkType::pump && operated[link]) pumps_.push_back({link});
    if (type == LinkType::pcv && operated[link]) positional_valves_.push_back({link});
  }
}

void HabitWatch::emitter_resized(Index junction) {
  std::erase(emitters_, junction);
  if (network_->nodes[junction].emitter > 0) emitters_.insert(std::ranges::lower_bound(emitters_, junction), junction);
}

void HabitWatch::before_step(const HydraulicState& state) {
  if (state.time == 0 && network_->times.duration > 0) check_volume_curves();
  for (Operated& pump : pumps_) {
    const double speed = state.setting[pump.link];
    pump.commanded = pump.patterned != no_setting && speed != pump.patterned ? speed : no_setting;
    const Index pattern = network_->links[pump.link].pump->speed_pattern;
    pump.patterned = pattern == no_index ? no_setting : network_->pattern_factor(pattern, state.time);
    if (pump.commanded == no_setting) continue;
    // A control that is due has the last word anyway.
    const auto decides = [&](const Control& control) {
      return control.link == pump.link && control.enabled && is_due(*network_, control, state);
    };
    if (std::any_of(network_->controls.begin(), network_->controls.end(), decides)) pump.commanded = no_setting;
  }
}

void HabitWatch::before_solve(const HydraulicState& state) {
  for (Operated& valve : positional_valves_) valve.commanded = state.setting[valve.link];
}

void HabitWatch::after_solve(const HydraulicState& state, const StepReport& report) {
  if (report.solve.undetermined_node != no_index) return;
  check_emitters(state);
  check_pumps(state);
  if (network_->hydraulics.demand_model == DemandModel::pressure_driven && report.deficient_nodes > 0)
    check_supply(state);
  for (const Index valve : breakers_) {
    const double rise = -head_across(*network_, state, valve) * (state.flow[valve] < 0 ? -1 : 1);
    if (std::abs(state.reported_flow(valve)) > outflow_tolerance && state.setting[valve] > 0 &&
        rise > state.setting[valve] / 2) {
      findings_->add({Topic::reversed_pbv, state.time, valve});
    }
  }
  for (const Operated& valve : positional_valves_) {
    const double setting = state.setting[valve.link];
    if (setting != valve.commanded && setting != no_setting)
      findings_->add({Topic::pcv_setting, state.time, valve.link, true});
  }
}

void HabitWatch::after_step(Seconds start, Seconds end) {
  const Times& times = network_->times;
  if (times.pattern_start == 0) return;
  const Seconds change = start + until_pattern_change(times, start);
  const bool corrected = network_->hydraulics.corrected;
  const bool only_ends_for_it = change == end && change % times.report_step != 0 && change % times.hydraulic_step != 0;
  if (!(corrected ? only_ends_for_it : change < end)) return;
  if (!used_patterns_) used_patterns_ = used_patterns(*network_);
  for (const Index pattern : *used_patterns_) {
    if (network_->pattern_factor(pattern, start) == network_->pattern_factor(pattern, change)) continue;
    findings_->add({Topic::pattern_start, change, pattern, corrected});
  }
}

void HabitWatch::check_volume_curves() {
  for (const Index tank : tank_nodes(*network_)) {
    const Node& node = network_->nodes[tank];
    if (has_falling_curve(*network_, node)) findings_->add({Topic::falling_volume_curve, 0, tank});
    if (has_exchanged_curve(*network_, node)) findings_->add({Topic::exchanged_volume_curve, 0, tank});
  }
}

void HabitWatch::check_emitters(const HydraulicState& state) {
  const HydraulicOptions& options = network_->hydraulics;
  if (!options.emitter_backflow) return;
  for (const Index node : emitters_) {
    const Node& junction = network_->nodes[node];
    const double suction = junction.elevation - state.head[node];
    if (suction <= options.head_tolerance) continue;
    const bool corrected = !options.allows_backflow();
    const double supplied =
        corrected ? junction.emitter * std::pow(suction, options.emitter_exponent) : -state.emitter_flow[node];
    if (supplied > outflow_tolerance) findings_->add({Topic::emitter_backflow, state.time, node, corrected});
  }
}

void HabitWatch::check_pumps(const HydraulicState& state) {
  for (const Operated& pump : pumps_) {
    if (pump.commanded != no_setting && pump.commanded != pump.patterned &&
        state.setting[pump.link] == pump.patterned) {
      findings_->add({Topic::speed_pattern, state.time, pump.link});
    }
  }
}

void HabitWatch::check_supply(const HydraulicState& state) {
  unsupplied_.resize(network_->junction_count);
  bool any_dry = false;
  for (Index node = 0; node < network_->junction_count && !any_dry; ++node) {
    any_dry = state.delivered_demand[node] <= outflow_tolerance && state.full_demand[node] > outflow_tolerance &&
              !unsupplied_[node];
  }
  if (!any_dry) return;
  for (const Index node : tracer_.trace(state, state.full_demand).nodes) {
    unsupplied_[node] = true;
    findings_->add({Topic::unsupplied_demand, state.time, node});
  }
}

}  // namespace loopflow
