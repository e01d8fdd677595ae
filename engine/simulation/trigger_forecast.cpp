#include "engine/simulation/trigger_forecast.hpp"

#include <algorithm>

#include "engine/simulation/rules.hpp"
#include "engine/simulation/tanks.hpp"
#include "engine/solver/rescue/restraint.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow {

void TriggerForecast::start_from(const HydraulicState& state) {
  watched_.clear();
  controlled_.clear();
  const auto watch = [&](std::vector<double> HydraulicState::*values, Index element) {
    watched_.push_back({values, element, (state.*values)[element]});
  };
  for (Index index = 0; index < std::ssize(network_->controls); ++index) {
    const Control& control = network_->controls[index];
    if (!is_pressure_control(*network_, control)) continue;
    watch(&HydraulicState::head, control.node);
    const Index link = control.link;
    controlled_.push_back({index, is_shut(*network_, state, link), state.status[link], state.setting[link]});
  }
  for (const Rule& rule : network_->rules) {
    for (const Premise& premise : rule.premises) {
      if (premise.object == RuleObject::link) watch(&HydraulicState::flow, premise.element);
      if (premise.object != RuleObject::node) continue;
      watch(&HydraulicState::outflow, premise.element);
      if (network_->is_junction(premise.element)) watch(&HydraulicState::head, premise.element);
    }
  }
}

void TriggerForecast::move_to(Seconds delay, const HydraulicState& state, double lead) {
  future_.time = state.time + delay;
  for (Index node = network_->junction_count; node < network_->node_count(); ++node) {
    if (!network_->nodes[node].tank) continue;
    const double volume = future_.volume[node - network_->junction_count] = volume_after(*network_, state, node, delay);
    future_.head[node] = head_at_volume(*network_, network_->nodes[node], volume);
  }
  if (lead == 0) return;
  for (const auto& [values, element, first] : watched_) {
    (future_.*values)[element] = first + ((state.*values)[element] - first) * static_cast<double>(delay) / lead;
  }
}

Seconds TriggerForecast::first_trigger(const HydraulicState& state, double lead, Seconds rest, Seconds limit) {
  if (network_->rules.empty() && (controlled_.empty() || lead == 0)) return limit;
  future_ = state;
  RuleEvaluator rules(*network_, future_);
  Seconds quiet = 0;
  const auto acts_by = [&](Seconds delay) {
    move_to(delay, state, lead);
    const auto acts = [&](const Controlled& one) {
      return !state.is_throttled(network_->controls[one.control].link) &&
             pressure_control_acts(*network_, network_->controls[one.control], future_);
    };
    return (lead > 0 && std::any_of(controlled_.begin(), controlled_.end(), acts)) ||
           (delay >= rest && rules.would_act(delay - quiet));
  };
  const Seconds stride = std::max<Seconds>(network_->times.rule_step, 1);
  Seconds loud = std::min(stride, limit);
  while (!acts_by(loud)) {
    if (loud == limit) return limit;
    quiet = loud;
    loud = std::min(loud + stride, limit);
  }
  while (loud - quiet > 1) {
    const Seconds middle = (quiet + loud) / 2;
    (acts_by(middle) ? loud : quiet) = middle;
  }
  return loud;
}

bool TriggerForecast::undo_pressure_controls(HydraulicState& state) const {
  bool undone = false;
  for (const Controlled& before : controlled_) {
    const Index link = network_->controls[before.control].link;
    if (before.shut == is_shut(*network_, state, link) && before.setting == state.setting[link]) continue;
    state.status[link] = before.status;
    state.setting[link] = before.setting;
    undone = true;
  }
  return undone;
}

}  // namespace loopflow
