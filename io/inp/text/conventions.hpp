#pragma once

// What the format means by a value, or by its absence, where reading and writing both need to know.

#include "engine/model/units.hpp"

namespace loopflow::inp {

/// The least that the required pressure may exceed the minimum by, in the model's pressure unit.
constexpr double least_pressure_range = 0.1;

/// A viscosity or diffusivity is relative to a reference, or if it is small, in the model's own area per second.
struct TransportScale {
  double reference;  ///< ft2/s
  double largest_absolute;

  double to_engine(double value, const Units& units) const {
    return value > largest_absolute ? value * reference : value / (units.length * units.length);
  }
};

constexpr TransportScale viscosity_scale{water_viscosity, 1e-3};
constexpr TransportScale diffusivity_scale{chlorine_diffusivity, 1e-4};

/// What a pipe has unless [REACTIONS] names it: the global coefficient, or one from its roughness.
double default_wall_coefficient(const Network& network, const Units& units, const Link& pipe);

}  // namespace loopflow::inp
