#include "engine/study/lanes/lane_case.hpp"

#include <cmath>
#include <utility>

#include "engine/solver/rescue/restraint.hpp"

namespace loopflow {

bool LaneCase::begin(LaneLoader& loader) {
  lane.undo_edits();
  devices.reset();
  gaps_.clear();
  precise_flows_.assign(lane.plan.aims.precise_links.size(), HUGE_VAL);
  trials_ = idle_trials_ = 0;
  last_error_ = HUGE_VAL;
  controlled_flow_ = 0;
  if (!loader.load(variation, lane, devices, gaps_)) return false;
  if (seeks_fire_flow()) fire.begin(variation.fire.node, variation.fire.value);
  linearise_machines();
  return true;
}

void LaneCase::bridge_gaps() {
  const LaneLayout& layout = lane.layout;
  const auto head_at = [&](Index slot) -> float& { return lane.at(lane.arrays.head_change, slot); };
  for (const Index gap : gaps_) {
    const Index branch = layout.branch_of_row[gap];
    const Index end = layout.first_row_slot + layout.first_row[branch + 1];
    const float held_back = head_at(end - 1) - head_at(layout.branches[branch].to);
    for (Index slot = layout.first_row_slot + gap; slot < end; ++slot) head_at(slot) -= held_back;
  }
}

LaneCase::Progress LaneCase::review(const Survey& survey) {
  constexpr int most_trials = 40;
  // Of a step that is far too long, as when a status starves a zone.
  constexpr double starved_share = 0.1;
  using Check = LaneDevices::Check;
  const bool is_absurd = !std::isfinite(lane.of(survey.error_sum) + lane.of(survey.outlet_error)) ||
                         lane.of(survey.largest_head_change) > forcing_head / 2;
  if (is_absurd || ++trials_ > most_trials) return Progress::failed;

  if (seeks_fire_flow()) fire.observe(survey);
  const bool is_done = have_flows_settled() && (!seeks_fire_flow() || fire.is_found()) && is_balanced(survey) &&
                       !devices.has_doubtful_direction();
  const bool is_due =
      has_stalled(survey) || is_done || lane.of(lane.arrays.share_taken) < starved_share || is_roughly_balanced(survey);
  const std::optional<Check> switched = is_due ? devices.check(is_done ? Check::controls : Check::links) : std::nullopt;
  if (!switched) return is_done ? conclude(survey) : Progress::going;
  if (switched == Check::controls && seeks_fire_flow()) controlled_flow_ = std::max(controlled_flow_, fire.flow());
  idle_trials_ = 0;
  last_error_ = HUGE_VAL;
  linearise_machines();
  return Progress::going;
}

// Some statuses allow no balance, as where a valve is to hold a head that it has no effect on.
bool LaneCase::has_stalled(const Survey& survey) {
  constexpr double least_change = 0.2;
  constexpr int most_idle_trials = 2;
  const double error = lane.of(survey.largest_error);
  idle_trials_ = std::abs(std::exchange(last_error_, error) - error) < least_change * error ? idle_trials_ + 1 : 0;
  return idle_trials_ >= most_idle_trials;
}

// The statuses that a wild iterate suggests lead from one wrong state to the next.
bool LaneCase::is_roughly_balanced(const Survey& survey) const {
  constexpr double share_of_change = 0.02;
  constexpr double rough_use = 0.1;
  return lane.of(survey.largest_error) <= share_of_change * lane.of(survey.largest_head_change) &&
         (!seeks_fire_flow() || fire.is_near(rough_use));
}

bool LaneCase::is_balanced(const Survey& survey) const {
  // The errors of several branches can add up along a path.
  constexpr double branches_on_path = 10;
  constexpr double outlet_tolerance = 3e-4;    // of the outlets' changes
  constexpr double least_outlet_error = 1e-5;  // ft3/s
  // A small change in many pressures is a large one in the sum of the outflows that follow them.
  constexpr double share_with_outlets = 0.05;
  constexpr double rounding = 1e-5;
  // Ft3/s. The rounding of a larger push would show in the continuity, which nothing else checks.
  constexpr double largest_push = 1e3;
  const double head_tolerance =
      lane.plan.aims.head_tolerance * (lane.of(survey.outlet_flow) > 0 ? share_with_outlets : 1) +
      rounding * lane.of(survey.largest_head_change) + (seeks_fire_flow() ? fire.head_tolerance() : 0);
  const double flow_tolerance =
      least_outlet_error + rounding * lane.of(survey.outlet_flow) + outlet_tolerance * lane.of(survey.outlet_change);
  return kept_flows_ && lane.of(lane.arrays.share_taken) == 1 && lane.of(lane.arrays.largest_push) <= largest_push &&
         lane.of(survey.largest_error) <= head_tolerance &&
         lane.of(survey.error_sum) <= branches_on_path * head_tolerance &&
         lane.of(survey.outlet_error) <= flow_tolerance;
}

bool LaneCase::have_flows_settled() {
  constexpr double relative_change = 0.002;
  constexpr double least_change = 2e-5;  // ft3/s
  bool have_settled = true;
  for (std::size_t i = 0; i < precise_flows_.size(); ++i) {
    const double flow = lane.flow(lane.plan.aims.precise_links[i]);
    have_settled &=
        std::abs(flow - std::exchange(precise_flows_[i], flow)) <= relative_change * std::abs(flow) + least_change;
  }
  return have_settled;
}

LaneCase::Progress LaneCase::conclude(const Survey& survey) {
  // Ft3/s: no more than passes a closed link.
  constexpr double least_fire_flow = 1e-4;
  const HydraulicOptions& options = lane.plan.network.hydraulics;
  const auto slot = static_cast<Index>(lane.of(survey.lowest_slot));
  lowest_ = {};
  if (slot != no_index) lowest_ = {lane.of(survey.lowest), lane.layout.node_of_slot[slot]};
  const bool needs_outlets =
      options.demand_model == DemandModel::pressure_driven && lowest_.value < options.required_pressure;
  // A control that made things worse may have set the limit itself, at a flow that lies between the two.
  const bool misses_limit = seeks_fire_flow() && fire.flow() < std::max(least_fire_flow, controlled_flow_);
  return needs_outlets || misses_limit || !(lowest_.value > -forcing_head) || devices.is_suspect() ? Progress::failed
                                                                                                   : Progress::solved;
}

}  // namespace loopflow
