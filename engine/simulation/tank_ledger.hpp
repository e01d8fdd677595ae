#pragma once

#include <vector>

#include "engine/model/state.hpp"

namespace loopflow {

/// What became of all tanks' net inflow over a step, in ft3. The rest was created or lost.
struct StorageChange {
  double stored = 0;
  double spilled = 0;
};

/// Sums, for each tank, the differences between its inflow and the change in its volume. The sum may reach 1% of the
/// tank's capacity, or 0.5% of the water that has passed through it if that is more.
class TankLedger {
 public:
  static constexpr double share_of_capacity = 0.01;
  static constexpr double share_of_passed = 0.005;

  explicit TankLedger(const Network& network) : network_(&network) {}

  void reset();
  /// Whether a step of at most this length, at the state's flows, might take a tank beyond its allowance.
  bool may_overdraw(const HydraulicState& state, Index tank, Seconds step) const;
  /// Whether the step from one state to another would.
  bool would_overdraw(const HydraulicState& state, const HydraulicState& next, Index tank) const;
  bool is_overdrawn(Index tank) const;
  bool has_moved(Index tank) const { return account(tank).passed > 0; }
  /// Forgives the tanks what they have given beyond the end of their curves. It is in their sums already.
  void write_off(HydraulicState& state) const;

  /// Before the levels move.
  void open_step(const HydraulicState& state) { volumes_ = state.volume; }
  /// After they have, while the state still has the flows that moved them.
  StorageChange close_step(const HydraulicState& state, Seconds step);

 private:
  struct Account {
    double error = 0;
    double passed = 0;
    double spilled = 0;
  };

  const Account& account(Index tank) const { return accounts_[tank - network_->junction_count]; }
  double real_volume(Index tank, double volume) const;
  Account after(Index tank, double inflow, double old_volume, double new_volume) const;
  bool exceeds_allowance(Index tank, const Account& account) const;

  const Network* network_;
  std::vector<Account> accounts_;
  std::vector<double> volumes_;
};

}  // namespace loopflow
