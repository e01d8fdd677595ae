#pragma once

// Edits of a tank that keep its levels, volumes and curve consistent. Values are in ft and ft3, and a level counts from
// the tank's bottom. A refused edit throws Error and changes nothing.

#include "engine/model/network.hpp"

namespace loopflow {

struct TankShape {
  double elevation = 0;
  double initial_level = 0;
  double min_level = 0;
  double max_level = 0;
  double diameter = 0;
  double min_volume = 0;  ///< 0 for that of a cylinder
  Index volume_curve = no_index;
};

void set_tank_shape(const Network& network, Node& node, const TankShape& shape);

/// Moves the tank with its levels.
void set_tank_elevation(Node& node, double elevation);
void set_tank_initial_level(Node& node, double level);
void set_tank_min_level(const Network& network, Node& node, double level);
void set_tank_max_level(const Network& network, Node& node, double level);
/// Makes the tank a cylinder.
void set_tank_diameter(Node& node, double diameter);
/// With a volume curve this moves the lowest level. Without, 0 stands for the volume of a cylinder.
void set_tank_min_volume(const Network& network, Node& node, double volume);
void set_tank_curve(const Network& network, Node& node, Index curve);

}  // namespace loopflow
