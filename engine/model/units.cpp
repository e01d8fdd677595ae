#include "engine/model/units.hpp"

#include <cmath>

namespace loopflow {
namespace {

double pressure_factor(const HydraulicOptions& options) {
  constexpr double kilopascals_per_psi = 6.895;
  constexpr double bars_per_psi = 0.068948;
  switch (options.pressure_unit) {
    case PressureUnit::psi: return psi_per_foot * options.specific_gravity;
    case PressureUnit::kpa: return kilopascals_per_psi * psi_per_foot * options.specific_gravity;
    case PressureUnit::bar: return bars_per_psi * psi_per_foot * options.specific_gravity;
    case PressureUnit::meters: return meters_per_foot;
    case PressureUnit::feet: break;
  }
  return 1;
}

}  // namespace

double flow_factor(FlowUnit unit) {
  constexpr std::array factors{1.0, 448.831, 0.64632, 0.5382, 1.9837, 28.317, 1699.0, 2.4466, 101.94, 2446.6, 0.028317};
  return factors[static_cast<std::size_t>(unit)];
}

Units::Units(const Network& network)
    : metric(is_metric(network.hydraulics.flow_unit)),
      flow(flow_factor(network.hydraulics.flow_unit)),
      length(metric ? meters_per_foot : 1),
      diameter(metric ? 1000 * meters_per_foot : 12),
      pressure(pressure_factor(network.hydraulics)),
      volume(length * length * length),
      power(metric ? kilowatts_per_horsepower : 1),
      roughness(network.hydraulics.formula == HeadLossFormula::darcy_weisbach ? 1000 * length : 1),
      // An emitter's coefficient refers to metres or psi, whatever unit pressures are reported in.
      emitter(flow / std::pow(metric ? meters_per_foot : psi_per_foot * network.hydraulics.specific_gravity,
                              network.hydraulics.emitter_exponent)),
      quality(network.quality.kind == QualityKind::chemical ? 1 / liters_per_cubic_foot : 1) {}

double Units::setting(LinkType type) const {
  if (type == LinkType::prv || type == LinkType::psv || type == LinkType::pbv) return pressure;
  return type == LinkType::fcv ? flow : 1;
}

}  // namespace loopflow
