#include "io/inp/text/conventions.hpp"

#include <cmath>

namespace loopflow::inp {

double default_wall_coefficient(const Network& network, const Units& units, const Link& pipe) {
  const double correlation = network.quality.roughness_correlation;
  if (correlation == 0) return network.quality.wall_coefficient;
  // The correlation takes the numbers as the file gives them, whatever their units.
  const double roughness = pipe.roughness * units.roughness;
  switch (network.hydraulics.formula) {
    case HeadLossFormula::hazen_williams: return correlation / roughness / seconds_per_day;
    case HeadLossFormula::chezy_manning: return correlation * roughness / seconds_per_day;
    case HeadLossFormula::darcy_weisbach: break;
  }
  const double smoothness = std::abs(std::log(roughness / (pipe.diameter * units.diameter)));
  return smoothness > 0 ? correlation / smoothness / seconds_per_day : 0;
}

}  // namespace loopflow::inp
