#pragma once

#include <algorithm>
#include <vector>

#include "engine/simulation/events.hpp"

namespace loopflow {

/// Passes each event to several observers, in the order in which they were added.
class ObserverList : public SimulationObserver {
 public:
  void add(SimulationObserver& observer) { observers_.push_back(&observer); }

  bool wants_imbalance() const override { return any(&SolverObserver::wants_imbalance); }
  bool wants_residuals() const override { return any(&SolverObserver::wants_residuals); }
  bool wants_working() const override { return any(&SolverObserver::wants_working); }

  void on_trial(const TrialEvent& trial) override { tell(&SolverObserver::on_trial, trial); }
  void on_working(const LoopWorking& working) override { tell(&SolverObserver::on_working, working); }
  void on_imbalance(const Imbalance& imbalance) override { tell(&SolverObserver::on_imbalance, imbalance); }
  void on_switch(const SwitchEvent& change) override { tell(&SolverObserver::on_switch, change); }
  void on_ill_conditioned_valve(Seconds time, Index link) override {
    tell(&SolverObserver::on_ill_conditioned_valve, time, link);
  }
  void on_start(const HydraulicState& state) override { tell(&SimulationObserver::on_start, state); }
  void on_control(Seconds time, Index control) override { tell(&SimulationObserver::on_control, time, control); }
  void on_rule(Seconds time, Index rule, Index link) override { tell(&SimulationObserver::on_rule, time, rule, link); }
  void on_solve_begin(Seconds time) override { tell(&SimulationObserver::on_solve_begin, time); }
  void on_step(const HydraulicState& state, const StepReport& report) override {
    tell(&SimulationObserver::on_step, state, report);
  }
  void on_finish(const FlowBalance& balance) override { tell(&SimulationObserver::on_finish, balance); }

 private:
  bool any(bool (SolverObserver::*wants)() const) const {
    return std::any_of(observers_.begin(), observers_.end(), [wants](const auto* one) { return (one->*wants)(); });
  }

  template <class Event, class... Arguments>
  void tell(Event event, const Arguments&... arguments) {
    for (SimulationObserver* observer : observers_) (observer->*event)(arguments...);
  }

  std::vector<SimulationObserver*> observers_;
};

}  // namespace loopflow
