#pragma once

#include "engine/model/network.hpp"

namespace loopflow::testing {

/// Builds a network in the engine's units (ft, ft3/s), with IDs J1, R1, T1, L1 and so on. Add all junctions first.
class NetworkBuilder {
 public:
  NetworkBuilder();

  Index junction(double elevation, double demand);
  Index reservoir(double head);
  /// Levels are above `elevation`, and the least is zero.
  Index tank(double elevation, double level, double max_level, double diameter);

  /// With a roughness typical of the network's formula.
  Index pipe(Index from, Index to, double length, double diameter);
  /// With a one-point curve.
  Index pump(Index from, Index to, double design_flow, double design_head);
  Index power_pump(Index from, Index to, double horsepower);
  Index valve(LinkType type, Index from, Index to, double diameter, double setting);

  Index curve(std::vector<double> x, std::vector<double> y);
  Index pattern(std::vector<double> factors);

  Network network;

 private:
  Index add_node(const char* prefix, NodeType type, double elevation);
  Index add_link(LinkType type, Index from, Index to);
};

}  // namespace loopflow::testing
