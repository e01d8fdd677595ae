#pragma once

#include "engine/solver/interface/events.hpp"

namespace loopflow {

/// Passes on the events of several solves that make up one step, and numbers their trials in one sequence.
class TrialCounter final : public SolverObserver {
 public:
  explicit TrialCounter(SolverObserver& observer) : observer_(&observer) {}

  int trials() const { return trials_; }
  /// In the last trial.
  double relative_flow_change() const { return relative_flow_change_; }

  /// The link that switched last, if one did within so many trials.
  Index switched_within(int trials) const { return trials_ - last_switch_trial_ <= trials ? last_switched_ : no_index; }

  bool wants_imbalance() const override { return observer_->wants_imbalance(); }
  bool wants_residuals() const override { return observer_->wants_residuals(); }
  bool wants_working() const override { return observer_->wants_working(); }
  void on_working(const LoopWorking& working) override { observer_->on_working(working); }
  void on_trial(const TrialEvent& trial) override {
    TrialEvent numbered = trial;
    numbered.trial = ++trials_;
    relative_flow_change_ = trial.relative_flow_change;
    observer_->on_trial(numbered);
  }
  void on_imbalance(const Imbalance& imbalance) override { observer_->on_imbalance(imbalance); }
  void on_switch(const SwitchEvent& change) override {
    last_switched_ = change.link;
    last_switch_trial_ = trials_;
    observer_->on_switch(change);
  }
  void on_ill_conditioned_valve(Seconds time, Index link) override { observer_->on_ill_conditioned_valve(time, link); }

 private:
  SolverObserver* observer_;
  int trials_ = 0;
  double relative_flow_change_ = 0;
  Index last_switched_ = no_index;
  int last_switch_trial_ = 0;
};

}  // namespace loopflow
