#include "engine/simulation/implicit_steps.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/simulation/step_length.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {
namespace {

struct StepControl {
  /// For the errors of an Estimate.
  double tolerance;
  /// No step is shortened below this for its error's sake.
  Seconds least_step;
  /// The w of a damped solve.
  double damped_weight;
  /// Whether a step that allows it is solved again with w = 1/2.
  bool centres;
};

StepControl step_control(const Network& network) {
  // A little short of the step's end, where a pressure control may be about to act.
  if (network.hydraulics.corrected) return {.tolerance = 0.002, .least_step = 4, .damped_weight = 0.9, .centres = true};
  constexpr Seconds most_parts = 64;
  return {.tolerance = 0.02,
          .least_step = std::max<Seconds>(network.times.hydraulic_step / most_parts, 4),
          .damped_weight = 1,
          .centres = false};
}

/// A share of a tank's range that no result shows.
constexpr double unseen_share = 1e-4;

}  // namespace

void ImplicitSteps::begin(HydraulicState& state) {
  tanks_ = tank_nodes(*network_);
  state.storage_law.resize(state.volume.size());
  statuses_.clear();
  glance_time_ = no_glance;
  proposal_ = static_cast<double>(network_->times.hydraulic_step);
}

void ImplicitSteps::solve(RepeatedSolve& solve, FloatValves& valves, HydraulicState& state, Seconds rest) {
  for (const Index tank : tanks_) state.storage_law[tank - network_->junction_count].head = state.head[tank];
  corrected_tank_ = no_index;
  const bool follows_glance = glance_time_ + 1 == state.time && regular_step(*network_, glance_time_) > 1;
  glance_time_ = no_glance;
  // The glance no longer shows this moment if something has changed since. But time must go on.
  constexpr int most_repeats = 2;
  const bool repeats = follows_glance && (is_disturbed(state) || valves.tops_up(state)) && repeats_ < most_repeats;
  repeats_ = repeats ? repeats_ + 1 : 0;
  if (follows_glance && !repeats) {
    take_long_step(solve, valves, state, rest);
  } else {
    glance(solve, valves, state, rest);
  }
  statuses_ = state.status;
  settings_ = state.setting;
}

bool ImplicitSteps::is_disturbed(const HydraulicState& state) const {
  const auto alike = [](LinkStatus one, LinkStatus other) {
    return (one == LinkStatus::closed) == (other == LinkStatus::closed);
  };
  return !statuses_.empty() &&
         (settings_ != state.setting || !std::equal(statuses_.begin(), statuses_.end(), state.status.begin(), alike));
}

void ImplicitSteps::restore_levels(HydraulicState& state) const {
  for (const Index tank : tanks_) state.head[tank] = state.storage_law[tank - network_->junction_count].head;
}

void ImplicitSteps::glance(RepeatedSolve& solve, FloatValves& valves, HydraulicState& state, Seconds rest) {
  set_laws(state, 1);
  reach_ = 1;
  if (!valves.solve(solve, state)) return;
  glance_is_valid_ = !solve.outcome().over_limit;
  forecast_.start_from(state);
  first_inflows_.clear();
  const Seconds regular = regular_step(*network_, state.time);
  double largest_move = 0;
  for (const Index tank : tanks_) {
    first_inflows_.push_back(state.outflow[tank]);
    largest_move = std::max(largest_move, std::abs(share_of_range(state, tank, state.outflow[tank], regular)));
  }
  if (largest_move < unseen_share && !valves.tops_up(state)) {
    reach_ = first_event(state, 0, rest, regular);
  } else {
    glance_time_ = state.time;
  }
}

void ImplicitSteps::take_long_step(RepeatedSolve& solve, FloatValves& valves, HydraulicState& state, Seconds rest) {
  constexpr int max_attempts = 16;
  const StepControl control = step_control(*network_);
  const Seconds regular = regular_step(*network_, state.time);
  // Equal parts, so that none is left a sliver.
  const double parts = std::ceil(static_cast<double>(regular) / proposal_);
  Seconds step = first_event(state, 0, rest, static_cast<Seconds>(std::ceil(static_cast<double>(regular) / parts)));
  double lead = 0;
  const auto solve_at = [&](double weight) {
    set_laws(state, lead = weight * static_cast<double>(step));
    reach_ = step;
    return valves.solve(solve, state);
  };
  for (int attempt = 1; solve_at(control.damped_weight); ++attempt) {
    const bool may_retry = glance_is_valid_ && step > control.least_step && attempt < max_attempts;
    // A control that acts in the middle of the step must not hold for all of it.
    if (may_retry && control.centres && forecast_.undo_pressure_controls(state)) {
      step = std::max(step / 2, control.least_step);
      continue;
    }
    const Estimate found = estimate(state, step);
    propose(step, found.error);
    if (may_retry && found.error > control.tolerance) {
      step = static_cast<Seconds>(proposal_);
      continue;
    }
    const bool shows = found.change > unseen_share / 10;
    if (control.centres && shows && !found.swings && !solve_at(0.5)) return;
    // The flows hold a little longer than they were solved for, which saves a second step to an event just beyond.
    const Seconds stretch = std::min(step + step / 8 + 1, regular);
    const Seconds event = first_event(state, lead, rest, stretch);
    if (may_retry && shows && 5 * event < 4 * step) {
      step = event;
      continue;
    }
    if (event < stretch || event == regular) reach_ = event;
    if (found.change > unseen_share) corrected_tank_ = found.tank;
    return;
  }
}

/// The error grows with the square of the step.
void ImplicitSteps::propose(Seconds step, double error) {
  constexpr double safety = 0.9;
  constexpr double most_growth = 4;
  const StepControl control = step_control(*network_);
  const double fitting = safety * static_cast<double>(step) * std::sqrt(control.tolerance / std::max(error, 1e-12));
  // A step that an event made far shorter than it might have been says little of a longer one.
  const bool tells = error > control.tolerance || most_growth * static_cast<double>(step) > proposal_;
  const double longest = most_growth * std::min(proposal_, static_cast<double>(network_->times.hydraulic_step));
  proposal_ = std::max(std::min(fitting, longest), tells ? static_cast<double>(control.least_step) : proposal_);
}

Seconds ImplicitSteps::first_event(HydraulicState& state, double lead, Seconds rest, Seconds limit) {
  limit = first_event_within(*network_, state, limit, rest).delay;
  return network_->hydraulics.corrected ? forecast_.first_trigger(state, lead, rest, limit) : limit;
}

/// The gradient is that of the chord to where the last inflow leads, which follows a volume curve round its corners.
void ImplicitSteps::set_laws(HydraulicState& state, double lead) const {
  constexpr double least_rise = 1e-3;  // ft
  for (const Index tank : tanks_) {
    const Node& node = network_->nodes[tank];
    StorageLaw& law = state.storage_law[tank - network_->junction_count];
    const double inflow = state.outflow[tank];
    const double volume = state.volume[tank - network_->junction_count];
    const double room = room_in_tank(*network_, state, tank, inflow);
    const double change = std::min(std::abs(inflow) * lead, room);
    double area = node.tank->area;
    if (node.tank->volume_curve != no_index) {
      const double rise = std::abs(tank_head(*network_, node, volume + std::copysign(change, inflow)) - law.head);
      const double low = std::max(law.head - least_rise, node.tank->min_head);
      const double high = std::min(law.head + least_rise, node.tank->max_head);
      area = rise > least_rise
                 ? change / rise
                 : (tank_volume(*network_, node, high) - tank_volume(*network_, node, low)) / (high - low);
    }
    const bool spills = node.tank->can_overflow && inflow > 0 && room < inflow;
    law.gradient = area > 0 && !spills ? lead / area : 0;
  }
}

/// Of the change in its volume, as if it had no limits. What spills is no change.
double ImplicitSteps::share_of_range(const HydraulicState& state, Index tank, double inflow, Seconds step) const {
  const double room = room_in_tank(*network_, state, tank, 1);
  const double range = room + room_in_tank(*network_, state, tank, -1);
  const bool spills = network_->nodes[tank].tank->can_overflow && room < inflow;
  return range > 0 && !spills ? inflow * static_cast<double>(step) / range : 0;
}

ImplicitSteps::Estimate ImplicitSteps::estimate(const HydraulicState& state, Seconds step) const {
  constexpr double stiff_ratio = 3;
  Estimate worst;
  for (std::size_t i = 0; i < tanks_.size(); ++i) {
    const Index tank = tanks_[i];
    const double move = share_of_range(state, tank, state.outflow[tank], step);
    const double first_move = share_of_range(state, tank, first_inflows_[i], step);
    const double change = std::abs(move - first_move);
    // A tank that settles early in the step is left with only a small part of its move undone.
    const bool settles = std::abs(first_move) > stiff_ratio * std::abs(move);
    const double error = settles ? std::abs(move * move / first_move) : change;
    worst.error = std::max(worst.error, error);
    worst.swings = worst.swings || (settles && change > unseen_share);
    if (change <= worst.change) continue;
    worst.change = change;
    worst.tank = tank;
  }
  return worst;
}

}  // namespace loopflow
