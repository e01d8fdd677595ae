#pragma once

#include <vector>

#include "engine/simulation/supply_tracer.hpp"
#include "engine/solver/newton/kernels.hpp"

namespace loopflow {

/// Looks over each solved step for what deserves a warning.
class Inspector {
 public:
  explicit Inspector(const Network& network);

  void link_changed(Index link);
  void network_changed();
  /// Fills in the rest of a report whose `solve` is set.
  void inspect(const HydraulicState& state, StepReport& report);

 private:
  struct PumpRange {
    Index link;
    double max_flow;
  };

  void count_deficits(const HydraulicState& state, StepReport& report) const;
  void check_equipment(const HydraulicState& state, std::vector<Warning>& warnings) const;

  const Network* network_;
  const Kernels* kernels_;
  std::vector<double> elevations_;
  std::vector<Index> regulators_;
  std::vector<PumpRange> pumps_;
  SupplyTracer tracer_;
};

}  // namespace loopflow
