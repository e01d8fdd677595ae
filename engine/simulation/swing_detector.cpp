#include "engine/simulation/swing_detector.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/model/volume_curve.hpp"
#include "engine/simulation/tanks.hpp"
#include "engine/simulation/trigger_forecast.hpp"

namespace loopflow {
namespace {

// By how much of its range a tank overshoots, for the swing to be grave; to be grave if its flow is large; to be told.
constexpr double wide_swing = 0.2;
constexpr double least_grave_swing = 0.002;
constexpr double least_told_swing = 0.02;

}  // namespace

SwingDetector::SwingDetector(const Network& network) : network_(&network) {
  for (const Index tank : tank_nodes(network)) motions_.push_back({tank});
}

void SwingDetector::reset() {
  for (Motion& motion : motions_) motion = {motion.tank};
  measured_at_ = -1;
  has_found_one_ = false;
  wait_ = next_wait_ = 0;
}

void SwingDetector::excuse_reversals() {
  for (Motion& motion : motions_) motion.rise = 0;
}

std::optional<Swing> SwingDetector::find(const HydraulicState& state, Seconds step, const RuleClock& clock,
                                         SteadySolver& solver) {
  const auto any_suspect = [&] {
    return std::any_of(motions_.begin(), motions_.end(), [&](const Motion& one) { return is_suspect(one, state); });
  };
  measure(state, step);
  if (!any_suspect()) return {};
  if (wait_ > 0) {
    --wait_;
    return {};
  }
  if (!network_->rules.empty()) measure(state, clock.foresee(step, state).time - state.time);
  if (!any_suspect()) return {};
  const std::optional<Swing> swing = probe(state, solver);
  has_found_one_ = has_found_one_ || swing;
  constexpr int longest_wait = 8;
  wait_ = std::exchange(next_wait_, std::min(next_wait_ + 1, longest_wait));
  return swing;
}

void SwingDetector::measure(const HydraulicState& state, Seconds step) {
  const bool is_new_step = std::exchange(measured_at_, state.time) != state.time;
  net_demand_ = -std::accumulate(state.outflow.begin() + network_->junction_count, state.outflow.end(), 0.0);
  for (Motion& motion : motions_) {
    if (is_new_step) motion = {.tank = motion.tank, .earlier_rise = motion.rise, .earlier_reversals = motion.reversals};
    const Node& node = network_->nodes[motion.tank];
    const double range = node.tank->max_head - node.tank->min_head;
    const double head = head_at_volume(*network_, node, volume_after(*network_, state, motion.tank, step));
    motion.rise =
        state.outflow[motion.tank] == 0 || has_falling_curve(*network_, node) ? 0 : head - state.head[motion.tank];
    motion.share = range > 0 ? std::abs(motion.rise) / range : 0;
    motion.reversals = motion.rise * motion.earlier_rise < 0 ? motion.earlier_reversals + 1 : 0;
  }
}

/// `overshoot` is a share of the tank's move.
bool SwingDetector::is_grave(const Motion& motion, double overshoot, const HydraulicState& state) const {
  constexpr double share_of_demand = 0.5;
  const bool dominates = overshoot * std::abs(state.outflow[motion.tank]) > share_of_demand * std::abs(net_demand_);
  return overshoot * motion.share > (dominates ? least_grave_swing : wide_swing);
}

bool SwingDetector::is_suspect(const Motion& motion, const HydraulicState& state) const {
  constexpr int lasting_reversals = 5;
  if (!is_grave(motion, 1, state)) {
    return !has_found_one_ && motion.share > 2 * least_told_swing && motion.reversals >= lasting_reversals;
  }
  return motion.share > 2 * wide_swing || motion.reversals >= 2 || passes_another_level(motion, state);
}

/// Whether the tank passes a reservoir's level, or that of a tank that comes the other way.
bool SwingDetector::passes_another_level(const Motion& motion, const HydraulicState& state) const {
  const auto passes = [&](Index other, double rise) {
    const double gap = state.head[other] - state.head[motion.tank];
    const bool opposed = state.outflow[other] * state.outflow[motion.tank] < 0;
    return opposed && gap * motion.rise > 0 && gap * (gap + rise - motion.rise) < 0;
  };
  for (Index node = network_->junction_count; node < network_->node_count(); ++node) {
    if (!network_->nodes[node].tank && passes(node, 0)) return true;
  }
  return std::any_of(motions_.begin(), motions_.end(),
                     [&](const Motion& other) { return passes(other.tank, other.rise); });
}

std::optional<Swing> SwingDetector::probe(const HydraulicState& state, SteadySolver& solver) {
  // Under a square law a flow falls to 0.62 of itself if the explicit step just reaches the level at which it stops.
  constexpr double least_overshoot = 0.45;
  HydraulicState end = state;
  end.storage_law.resize(end.volume.size());
  for (const Motion& motion : motions_) {
    const double gradient = motion.rise == 0 ? 0 : std::abs(motion.rise / state.outflow[motion.tank]);
    end.storage_law[motion.tank - network_->junction_count] = {state.head[motion.tank], gradient};
  }
  // What full and empty tanks have shut stays so, and they shut nothing more.
  end.throttled_flow.resize(end.flow.size(), not_throttled);
  for (Index link = 0; link < network_->link_count(); ++link) {
    if (state.status[link] == LinkStatus::temporarily_closed) end.throttled_flow[link] = 0;
  }
  TriggerForecast controls(*network_);
  controls.start_from(end);
  SolverObserver nobody;
  std::optional<SolveOutcome> outcome = solver.solve_aside(end);
  if (!outcome) outcome = make_solver(*network_, {.rescue = false})->solve(end, nobody);
  if (!outcome->balanced || controls.undo_pressure_controls(end)) return {};

  std::optional<Swing> found;
  for (const Motion& motion : motions_) {
    if (motion.rise == 0) continue;
    const double overshoot = std::min(1 - end.outflow[motion.tank] / state.outflow[motion.tank], 1.0);
    if (overshoot < least_overshoot) continue;
    if (is_grave(motion, overshoot, state)) return Swing{motion.tank, true};
    if (!has_found_one_ && !found && motion.reversals >= 2 && overshoot * motion.share > least_told_swing)
      found = {motion.tank};
  }
  return found;
}

}  // namespace loopflow
