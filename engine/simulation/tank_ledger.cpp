#include "engine/simulation/tank_ledger.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/model/geometry.hpp"
#include "engine/model/volume_curve.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {

void TankLedger::reset() { accounts_.assign(network_->node_count() - network_->junction_count, {}); }

/// EPANET's step can take a volume off its curve, by up to a second's flow, and the level does not follow.
double TankLedger::real_volume(Index tank, double volume) const {
  const Node& node = network_->nodes[tank];
  if (node.tank->volume_curve == no_index) return volume;
  return std::max(volume, tank_volume(*network_, node, std::numeric_limits<double>::lowest()));
}

void TankLedger::write_off(HydraulicState& state) const {
  for (const Index tank : tank_nodes(*network_)) {
    double& volume = state.volume[tank - network_->junction_count];
    if (!has_falling_curve(*network_, network_->nodes[tank])) volume = real_volume(tank, volume);
  }
}

/// `inflow` is a volume.
TankLedger::Account TankLedger::after(Index tank, double inflow, double old_volume, double new_volume) const {
  Account next = account(tank);
  const double lost = inflow - (real_volume(tank, new_volume) - real_volume(tank, old_volume));
  (lost > 0 && network_->nodes[tank].tank->can_overflow ? next.spilled : next.error) += std::abs(lost);
  next.passed += std::abs(inflow);
  return next;
}

bool TankLedger::exceeds_allowance(Index tank, const Account& account) const {
  if (account.error <= share_of_passed * account.passed) return false;
  const Node& node = network_->nodes[tank];
  const double capacity = tank_volume(*network_, node, node.tank->max_head);
  // Volumes on a curve that falls mean nothing, and it has a warning of its own.
  return capacity > 0 && account.error > share_of_capacity * capacity && !has_falling_curve(*network_, node);
}

bool TankLedger::may_overdraw(const HydraulicState& state, Index tank, Seconds step) const {
  const double rate = std::abs(state.outflow[tank]);
  const double overrun =
      rate * static_cast<double>(step + 1) - room_in_tank(*network_, state, tank, state.outflow[tank]);
  const double overdraft = -room_in_tank(*network_, state, tank, -1);
  if (rate == 0 || (overrun < 0 && overdraft < -rate)) return false;
  // A limit is judged with a second's flow to spare, and a tank at or below its minimum may be put back to it.
  const Account alone{.error = std::max(overrun, 0.0) + rate + std::max(overdraft, 0.0)};
  return exceeds_allowance(tank, alone) ||
         exceeds_allowance(tank, {account(tank).error + alone.error, account(tank).passed});
}

bool TankLedger::would_overdraw(const HydraulicState& state, const HydraulicState& next, Index tank) const {
  const double inflow = state.outflow[tank] * static_cast<double>(next.time - state.time);
  const Index slot = tank - network_->junction_count;
  // A level far below the minimum keeps the sums right, but only by drawing water that is not there.
  const Account overdraft{.error = -room_in_tank(*network_, next, tank, -1)};
  return exceeds_allowance(tank, overdraft) ||
         exceeds_allowance(tank, after(tank, inflow, state.volume[slot], next.volume[slot]));
}

bool TankLedger::is_overdrawn(Index tank) const { return exceeds_allowance(tank, account(tank)); }

StorageChange TankLedger::close_step(const HydraulicState& state, Seconds step) {
  StorageChange total;
  for (Index slot = 0; slot < std::ssize(accounts_); ++slot) {
    const Index node = network_->junction_count + slot;
    if (!network_->nodes[node].tank) continue;
    const Account next =
        after(node, state.outflow[node] * static_cast<double>(step), volumes_[slot], state.volume[slot]);
    total.stored += state.volume[slot] - volumes_[slot];
    total.spilled += next.spilled - accounts_[slot].spilled;
    accounts_[slot] = next;
  }
  return total;
}

}  // namespace loopflow
