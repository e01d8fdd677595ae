#pragma once

// Areas, volumes and values read off curves.

#include <numbers>
#include <span>

#include "engine/model/network.hpp"

namespace loopflow {

constexpr double circle_area(double diameter) { return std::numbers::pi * (diameter * diameter) / 4; }

/// Linear interpolation in increasing `x`, constant beyond the ends.
double interpolate(std::span<const double> x, std::span<const double> y, double at);

/// The volume (ft3) of a tank at a head (ft).
double tank_volume(const Network& network, const Node& node, double head);

/// The head (ft) of a tank at a volume (ft3).
double tank_head(const Network& network, const Node& node, double volume);

}  // namespace loopflow
