#pragma once

// A city-like water network, in metres, millimetres and litres per second.

#include <cstdint>
#include <cstdio>
#include <vector>

#include "engine/model/elements.hpp"

namespace loopflow::generator {

constexpr int min_city_nodes = 500;
constexpr int max_city_nodes = 10'000'000;

enum class Consumer : std::uint8_t { homes, shops, industry };

struct Junction {
  Point position;
  double elevation = 0;
  double demand = 0;  ///< the mean over a day
  Consumer consumer = Consumer::homes;
};

struct Pipe {
  Index from = no_index;
  Index to = no_index;
  double length = 0;
  int diameter = 0;
  int roughness = 0;  ///< Hazen-Williams C
};

struct ReducingValve {
  Index from = no_index;
  Index to = no_index;
  double pressure = 0;
};

/// A duty pump and a daytime pump that together deliver a zone's mean demand, and the tank that evens out the rest.
struct Station {
  Index suction = no_index;  ///< without one, the station draws from a reservoir of its own
  Index delivery = no_index;
  Index tank_junction = no_index;
  double suction_head = 0;
  double tank_head = 0;  ///< when half full
  double mean_flow = 0;
};

struct City {
  std::vector<Junction> junctions;
  std::vector<Pipe> pipes;
  std::vector<ReducingValve> valves;
  std::vector<Station> stations;
};

/// A city of exactly `nodes` nodes, tanks and reservoirs included.
City build_city(int nodes, std::uint64_t seed);

/// Writes the city as an EPANET input file.
void write_city(const City& city, int hours, std::FILE* file);

}  // namespace loopflow::generator
