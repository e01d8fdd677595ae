#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "engine/simulation/tank_ports.hpp"

namespace loopflow {

/// Chooses one tank's throttles, a little better after each solve.
class FloatValve {
 public:
  FloatValve(const Network& network, TankPorts ports) : network_(&network), ports_(std::move(ports)) {}

  const TankPorts& ports() const { return ports_; }
  /// Whether it started to act in the last step, on a tank that still had room.
  bool tops_up(const HydraulicState& state) const;

  /// Before the first solve after the step at the time `last_step`. With `shares_anew`, several throttles start again
  /// from open links, so that their shares of the flow do not depend on earlier steps.
  void begin_step(Seconds last_step, bool shares_anew, HydraulicState& state);
  /// Before a series of solves, and before each of them.
  void begin_rounds(HydraulicState& state);
  void begin_round(HydraulicState& state) const;

  // After a solve. These return whether they changed anything.

  /// Releases throttles that would have to pump, and those on links that a control has closed.
  bool release_idle_ports(bool may_open, HydraulicState& state);
  /// Releases throttles that starve a fixed demand, if others can give way.
  bool spare_essential_ports(HydraulicState& state);
  /// Moves the throttles towards the flows that keep the tank at its limit.
  bool adjust(bool may_open, HydraulicState& state);
  /// Stops all flow that would take the tank past a limit.
  bool shut_if_overrun(HydraulicState& state);

 private:
  using Port = TankPorts::Port;
  /// Of a port, in this series of solves.
  struct Record {
    /// What lies beyond has no other way for its water, so the port is the last to be throttled.
    bool essential = false;
    int releases = 0;
  };

  Record& record(const Port& port) { return records_[&port - ports_.all().data()]; }
  StorageLaw& law(HydraulicState& state) const { return state.storage_law[ports_.tank() - network_->junction_count]; }
  bool overruns(const HydraulicState& state) const;
  bool returns(const HydraulicState& state) const;
  bool choose_side(HydraulicState& state);
  void close_by(double excess, HydraulicState& state);
  void open_by(double shortfall, HydraulicState& state);

  const Network* network_;
  TankPorts ports_;
  std::vector<Record> records_;
  /// In the step before.
  bool acted_before_ = false;
  std::optional<Seconds> acted_at_;
  bool acted_a_moment_ago_ = false;
  Seconds shared_at_ = 0;
  /// Of the tank's StorageLaw, while the valve does not act.
  double free_gradient_ = 0;
  int adjustments_ = 0;
  /// The inflow beyond its aim at the last adjustment, and the multiple of it by which the throttles were moved.
  double last_excess_ = 0;
  double gain_ = 1;
};

}  // namespace loopflow
