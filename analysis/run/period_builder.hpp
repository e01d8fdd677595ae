#pragma once

#include <vector>

#include "engine/model/units.hpp"
#include "engine/quality/quality_simulation.hpp"
#include "io/binary/period.hpp"

namespace loopflow {

/// Turns hydraulics and quality into reported values. It keeps the network's dimensions as they are when it is made.
class PeriodBuilder {
 public:
  PeriodBuilder(const Network& network, const QualitySimulation& quality);

  /// Valid until the next call.
  const Period& build(const HydraulicSnapshot& step, Seconds time);

 private:
  /// What multiplies a link's flow, head difference and head difference over flow squared.
  struct LinkFactors {
    Index from = no_index;
    Index to = no_index;
    float velocity = 0;
    float head_loss = 0;
    float friction = 0;
  };

  struct Device {
    Index link = no_index;
    LinkType type = LinkType::pump;
  };

  void fill_nodes(const HydraulicSnapshot& step);
  void fill_links(const HydraulicSnapshot& step);
  void fill_devices(const HydraulicSnapshot& step);
  void fill_quality();

  const QualitySimulation* quality_;
  Units units_;
  std::vector<double> elevation_;
  std::vector<LinkFactors> links_;
  std::vector<Device> devices_;  ///< pumps and valves
  Period period_;
};

}  // namespace loopflow
