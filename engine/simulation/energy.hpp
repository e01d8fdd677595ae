#pragma once

#include <vector>

#include "engine/model/state.hpp"
#include "engine/model/units.hpp"

namespace loopflow {

struct LinkPower {
  double kilowatts = 0;
  double efficiency = 0;  ///< a fraction; 0 for a closed link, 1 for an open one that is not a pump
};

/// The power that a pump draws, or that another link dissipates.
LinkPower link_power(const Network& network, const HydraulicState& state, Index link);

/// One row of the energy table.
struct PumpEnergy {
  Index link = no_index;
  double usage = 0;       ///< percent of the time on line
  double efficiency = 0;  ///< percent, mean while on line
  double intensity = 0;   ///< kWh per million gallons, or per m3 in a metric model
  double mean_kilowatts = 0;
  double peak_kilowatts = 0;
  double cost_per_day = 0;
};

struct EnergyUse {
  std::vector<PumpEnergy> pumps;
  /// The most that all pumps drew at one time.
  double peak_kilowatts = 0;
};

/// Integrates the pumps' power over a run.
class EnergyMeter {
 public:
  explicit EnergyMeter(const Network& network);

  void reset();
  /// Notes the power of a solved state.
  void sample(const HydraulicState& state);
  /// Counts the last sample for so many hours.
  void accumulate(double hours);
  EnergyUse totals() const;

 private:
  struct Meter {
    Index link = no_index;
    LinkPower power;
    double flow = 0;
    double price = 0;
    double hours = 0;
    double efficiency_hours = 0;
    double kilowatt_hours = 0;
    double kilowatt_hours_per_flow = 0;
    double peak_kilowatts = 0;
    double cost = 0;
  };

  const Network* network_;
  std::vector<Meter> meters_;
  double peak_kilowatts_ = 0;
};

}  // namespace loopflow
