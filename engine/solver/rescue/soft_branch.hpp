#pragma once

// A link or outflow whose restraints are softened. Each restraint is a pair of quantities of which one must be zero:
// the gap that is left, and the head with which the branch pushes against it.
//
//     head at from - head at to = loss(flow) - floor.push + ceiling.push + hold.push
//     floor.gap = flow - least flow        ceiling.gap = most flow - flow
//     hold.gap = floor.push + the margin by which the held head is on the right side of its setting
//
// The floor's push is part of the hold's gap because a closed valve is no longer bound by its setting. Softened, gap
// times push is a small positive number instead of zero, so no status has to be chosen.

#include "engine/laws/loss.hpp"
#include "engine/solver/rescue/restraint.hpp"

namespace loopflow {

class SoftBranch {
 public:
  /// The change in flow that goes with changes in the end heads: constant + from * dh(from) - to * dh(to).
  struct Response {
    double constant = 0;
    double from = 0;
    double to = 0;
  };
  struct Softness {
    double sum = 0;
    int pairs = 0;
  };

  /// `typical_flow` is positive. `holds_from` says which end's head the restraint holds. A constant-power pump has
  /// `lift_times_flow` instead of a loss.
  SoftBranch(const Restraint& restraint, double typical_flow, bool holds_from = false, double lift_times_flow = 0);

  bool is_fixed() const { return fixed_; }
  /// What the law is to be evaluated at.
  double law_flow() const { return flow_; }
  /// With the trickle that passes any restraint, as it does a closed link.
  double flow(double head_difference) const { return flow_ + trickle_ * head_difference; }
  /// That trickle, for each ft.
  double trickle() const { return trickle_; }
  /// Ft: how far the last `linearise` found the equations from holding.
  double residual() const { return residual_; }
  Contact contact() const;
  /// Adds each pair's product, as a share of what it was at the start.
  void measure(Softness& softness) const;

  /// Linearises towards the state in which every pair has this softness.
  Response linearise(Loss loss, double from_head, double to_head, double softness);
  /// Completes the step. Returns the share of it at which a gap or a push would reach zero.
  double plan_step(double from_change, double to_change);
  /// Returns the change in flow.
  double take_step(double share);

 private:
  struct Pair {
    double gap = 0;
    double push = 0;
    double first_gap = 0;
    /// The product that the step aims at.
    double target = 0;
    /// Linearised, the push changes by `drift - stiffness * gap_change`.
    double drift = 0;
    double stiffness = 0;
    double gap_change = 0;
    double push_change = 0;

    bool exists() const { return first_gap > 0; }
    bool presses() const;
    void start(double first);
    void linearise(double softness, double product = 0);
    double plan(double change);
    void move(double share);
  };

  Pair floor_;
  Pair ceiling_;
  Pair hold_;
  double flow_ = 0;
  double flow_change_ = 0;
  double trickle_ = 0;
  double first_trickle_ = 0;
  double law_gradient_ = 0;
  double imbalance_ = 0;
  double least_flow_;
  double most_flow_;
  double held_head_;
  double lift_times_flow_;
  double hold_residual_ = 0;
  double residual_ = 0;
  Response response_;
  bool holds_from_;
  bool fixed_;
  bool leaks_;
};

}  // namespace loopflow
