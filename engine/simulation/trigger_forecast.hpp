#pragma once

#include <vector>

#include "engine/model/state.hpp"

namespace loopflow {

/// Finds the second at which a rule, or a control on a junction's pressure, will first act. Tank levels move at the
/// state's flows. The other heads and flows that they watch move on along the line through two solves.
class TriggerForecast {
 public:
  explicit TriggerForecast(const Network& network) : network_(&network) {}

  /// Takes the first of the two solves.
  void start_from(const HydraulicState& state);
  /// `state` is the second, which stands for the moment `lead` seconds from now; or the first again, with a lead of 0.
  /// Rules wait for `rest` seconds. Returns `limit` if nothing acts sooner.
  Seconds first_trigger(const HydraulicState& state, double lead, Seconds rest, Seconds limit);

  /// Undoes what pressure controls have done since `start_from`. Returns whether they had done anything.
  bool undo_pressure_controls(HydraulicState& state) const;

 private:
  struct Watched {
    std::vector<double> HydraulicState::*values;
    Index element;
    double first;
  };
  struct Controlled {
    Index control;
    bool shut;
    LinkStatus status;
    double setting;
  };

  void move_to(Seconds delay, const HydraulicState& state, double lead);

  const Network* network_;
  std::vector<Watched> watched_;
  std::vector<Controlled> controlled_;
  HydraulicState future_;
};

}  // namespace loopflow
