#include "engine/solver/rescue/soft_branch.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow {
namespace {

/// Ft: every push starts at the size of a large head loss.
constexpr double first_push = 100;
/// Ft3/s. Whether a link is closed is judged against its typical flow, and models give valves diameters of 1,000 in.
constexpr double most_typical_flow = 10;

}  // namespace

void SoftBranch::Pair::start(double first) {
  gap = first_gap = first;
  push = first_push;
}

bool SoftBranch::Pair::presses() const { return exists() && gap / first_gap < push / first_push; }

void SoftBranch::Pair::linearise(double softness, double product) {
  if (!exists()) return;
  target = product + softness * first_gap * first_push;
  drift = target / gap - push;
  stiffness = push / gap;
}

double SoftBranch::Pair::plan(double change) {
  if (!exists()) return Restraint::unbounded;
  gap_change = change;
  push_change = drift - stiffness * change;
  // Once the outcome is plain, the larger of the two may grow freely; `move` keeps the other positive.
  constexpr double plain_ratio = 100;
  const double ratio = push / first_push / (gap / first_gap);
  if (ratio > plain_ratio ? push_change > 0 : ratio < 1 / plain_ratio && gap_change > 0) return Restraint::unbounded;
  const double fastest_fall = std::max(-gap_change / gap, -push_change / push);
  return fastest_fall > 0 ? 1 / fastest_fall : Restraint::unbounded;
}

void SoftBranch::Pair::move(double share) {
  if (!exists()) return;
  const double planned_gap = gap + share * gap_change;
  const double planned_push = push + share * push_change;
  constexpr double least_share = 0.05;
  gap = planned_gap > least_share * gap ? planned_gap : std::min(gap, target / planned_push);
  push = planned_push > least_share * push ? planned_push : std::min(push, target / planned_gap);
}

SoftBranch::SoftBranch(const Restraint& restraint, double typical_flow, bool holds_from, double lift_times_flow)
    : least_flow_(restraint.least_flow),
      most_flow_(restraint.most_flow),
      held_head_(restraint.held_head),
      lift_times_flow_(lift_times_flow),
      holds_from_(holds_from),
      fixed_(restraint.fixes_flow()) {
  typical_flow = std::min(typical_flow, most_typical_flow);
  const bool has_floor = std::isfinite(restraint.least_flow);
  const bool has_ceiling = std::isfinite(restraint.most_flow);
  if (has_floor || has_ceiling) first_trickle_ = typical_flow / first_push;
  leaks_ = restraint.leaks && (has_floor || has_ceiling);
  if (fixed_) {
    flow_ = restraint.most_flow;
    return;
  }
  const double gap = has_floor && has_ceiling ? (restraint.most_flow - restraint.least_flow) / 2 : typical_flow;
  flow_ = has_floor ? restraint.least_flow + gap : has_ceiling ? restraint.most_flow - gap : typical_flow;
  if (has_floor) floor_.start(gap);
  if (has_ceiling) ceiling_.start(gap);
  if (restraint.holds_head) hold_.start(first_push);
}

Contact SoftBranch::contact() const {
  if (fixed_ || ceiling_.presses()) return Contact::most_flow;
  if (floor_.presses() && lift_times_flow_ == 0) return Contact::least_flow;
  return hold_.presses() ? Contact::held_head : Contact::none;
}

void SoftBranch::measure(Softness& softness) const {
  if (lift_times_flow_ > 0) return;
  for (const Pair* pair : {&floor_, &ceiling_, &hold_}) {
    if (!pair->exists()) continue;
    softness.sum += pair->gap / pair->first_gap * pair->push / first_push;
    ++softness.pairs;
  }
}

SoftBranch::Response SoftBranch::linearise(Loss loss, double from_head, double to_head, double softness) {
  if (leaks_) trickle_ = 1 / closed_gradient + softness * first_trickle_;
  if (fixed_) return {0, trickle_, trickle_};
  // A constant-power pump's lift is the push of a floor whose product never falls to zero.
  floor_.linearise(softness, lift_times_flow_);
  ceiling_.linearise(softness);
  hold_.linearise(softness);
  imbalance_ = from_head - to_head - loss.head + floor_.push - ceiling_.push - hold_.push;
  if (hold_.exists()) {
    hold_residual_ = floor_.push + (holds_from_ ? from_head - held_head_ : held_head_ - to_head) - hold_.gap;
  }
  residual_ =
      std::max({std::abs(imbalance_), std::abs(hold_residual_), lift_times_flow_ > 0 ? std::abs(floor_.drift) : 0});

  const double gain = 1 + hold_.stiffness;
  law_gradient_ = std::max(loss.gradient, open_gradient);
  const double gradient = law_gradient_ + gain * floor_.stiffness + ceiling_.stiffness;
  const double drive =
      imbalance_ + gain * floor_.drift - ceiling_.drift - hold_.drift + hold_.stiffness * hold_residual_;
  response_ = {drive / gradient, (holds_from_ ? gain : 1) / gradient, (holds_from_ ? 1 : gain) / gradient};
  return {response_.constant, response_.from + trickle_, response_.to + trickle_};
}

double SoftBranch::plan_step(double from_change, double to_change) {
  flow_change_ = response_.constant + response_.from * from_change - response_.to * to_change;
  const double share = std::min(floor_.plan(flow_change_), ceiling_.plan(-flow_change_));
  if (!hold_.presses()) {
    return std::min(share, hold_.plan(hold_residual_ + floor_.push_change + (holds_from_ ? from_change : -to_change)));
  }
  // The gap is now smaller than the rounding of the heads, so it is found from the push.
  const double push_change = imbalance_ + from_change - to_change - law_gradient_ * flow_change_ + floor_.push_change;
  return std::min(share, hold_.plan((hold_.drift - push_change) / hold_.stiffness));
}

double SoftBranch::take_step(double share) {
  const double before = flow_;
  for (Pair* pair : {&floor_, &ceiling_, &hold_}) pair->move(share);
  if (floor_.exists() && ceiling_.exists()) {
    const bool near_floor = floor_.gap < ceiling_.gap;
    (near_floor ? ceiling_ : floor_).gap = most_flow_ - least_flow_ - (near_floor ? floor_ : ceiling_).gap;
  }
  flow_ = floor_.exists()     ? least_flow_ + floor_.gap
          : ceiling_.exists() ? most_flow_ - ceiling_.gap
                              : flow_ + share * flow_change_;
  return flow_ - before;
}

}  // namespace loopflow
