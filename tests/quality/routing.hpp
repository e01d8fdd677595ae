#pragma once

#include "engine/quality/quality_simulation.hpp"
#include "engine/simulation/simulation.hpp"

namespace loopflow::testing {

template <class Take>
void for_each_step(const Network& network, Take take) {
  SimulationObserver nobody;
  Simulation simulation(network, {}, nobody);
  HydraulicSnapshot step(network);
  do {
    simulation.solve();
    step.capture(simulation.state());
    step.duration = simulation.advance();
    take(step);
  } while (step.duration > 0);
}

/// Routes quality through a network's whole duration, at most `stride` seconds at a time.
inline void route_to_end(const Network& network, QualitySimulation& quality, Seconds stride = seconds_per_day) {
  for_each_step(network, [&](const HydraulicSnapshot& step) {
    quality.set_hydraulics(step);
    for (Seconds left = step.duration; left > 0; left -= stride) quality.advance(std::min(left, stride));
  });
}

}  // namespace loopflow::testing
