#pragma once

#include <optional>

#include "engine/simulation/events.hpp"
#include "engine/simulation/tank_ledger.hpp"

namespace loopflow {

/// Integrates what enters and leaves a network over a run.
class FlowMeter {
 public:
  explicit FlowMeter(const Network& network);

  void reset() { volumes_ = {}; }
  /// Reads again whether the network has emitters or leaks.
  void network_changed();
  void emitter_resized(Index junction) { has_emitters_or_leaks_ |= network_->nodes[junction].emitter > 0; }
  /// Without `storage`, as for a steady state, the tanks store their inflow.
  void accumulate(const HydraulicState& state, double seconds, std::optional<StorageChange> storage = {});
  /// The means over a run of this length.
  FlowBalance balance(double seconds) const;
  /// The share of the inflow that leaked in the last state accumulated, in percent.
  double leakage_loss() const { return leakage_loss_; }

 private:
  FlowBalance rates(const HydraulicState& state) const;

  const Network* network_;
  bool has_emitters_or_leaks_ = false;
  FlowBalance volumes_;
  double leakage_loss_ = 0;
};

}  // namespace loopflow
