#pragma once

// What a solver tells of its progress.

#include "engine/model/types.hpp"

namespace loopflow {

struct TrialEvent {
  int trial = 0;
  double relative_flow_change = 0;
  // The rest is measured only for an observer that `wants_residuals`.
  double residual_norm = 0;     ///< ft: the largest head imbalance of a loop before the step
  double step_norm = 0;         ///< ft3/s: the largest loop correction
  Index worst_link = no_index;  ///< a link that names the loop with that imbalance
  /// In its place, a junction whose outflow closes that loop. For a method that `balances_nodes` it is the junction
  /// with the largest imbalance, and the two norms exchange their units.
  Index worst_node = no_index;
};

/// The largest errors left after a trial.
struct Imbalance {
  double flow_change = 0;  ///< ft3/s, in `flow_link` or else in the outflow of `flow_node`
  Index flow_link = no_index;
  Index flow_node = no_index;
  double head_error = 0;  ///< ft
  Index head_link = no_index;
};

/// A status switched between trials. If `before` equals `after`, a control changed the setting.
struct SwitchEvent {
  Index link = no_index;
  LinkStatus before = LinkStatus::open;
  LinkStatus after = LinkStatus::open;
  double setting = no_setting;
};

struct LoopWorking;

/// Every event has an empty default, so that an observer overrides only those it needs.
class SolverObserver {
 public:
  virtual ~SolverObserver() = default;

  // Measurements that cost time are taken only on request.
  virtual bool wants_imbalance() const { return false; }
  virtual bool wants_residuals() const { return false; }

  virtual void on_trial(const TrialEvent& /*trial*/) {}
  /// After each trial that meets the accuracy, if `wants_imbalance`.
  virtual void on_imbalance(const Imbalance& /*imbalance*/) {}
  virtual void on_switch(const SwitchEvent& /*change*/) {}
  /// A valve cannot stay active, since the heads on one side of it would be undetermined.
  virtual void on_ill_conditioned_valve(Seconds /*time*/, Index /*link*/) {}

  virtual bool wants_working() const { return false; }
  /// Before each `on_trial` of Hardy Cross on loops, if `wants_working`.
  virtual void on_working(const LoopWorking& /*working*/) {}
};

}  // namespace loopflow
