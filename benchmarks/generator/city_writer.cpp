#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <string>

#include "benchmarks/generator/city.hpp"

namespace loopflow::generator {
namespace {

constexpr double tank_depth = 8;  // m
// The pumps run on timers, not on tank levels, so that a city takes the same number of steps whatever its size.
constexpr int day_start_hour = 6;
constexpr int day_end_hour = 22;
constexpr double duty_share = 0.7;  // of a station's mean flow
constexpr double daytime_share = (1 - duty_share) * 24 / (day_end_hour - day_start_hour);

struct DailyPattern {
  const char* id;
  std::array<double, 24> weights;
};

// In the order of Consumer.
constexpr std::array<DailyPattern, 3> daily_patterns{{
    {"homes", {4, 3, 3, 3, 4, 6, 12, 17, 16, 13, 11, 11, 11, 10, 10, 10, 11, 13, 16, 17, 15, 12, 9, 6}},
    {"shops", {2, 2, 2, 2, 2, 3, 5, 9, 14, 17, 18, 18, 19, 18, 17, 17, 16, 15, 12, 9, 6, 4, 3, 2}},
    {"industry", {7, 7, 7, 7, 7, 9, 12, 12, 12, 12, 12, 12, 11, 12, 12, 12, 12, 12, 10, 9, 9, 8, 7, 7}},
}};

double diameter_of_area(double area) { return std::sqrt(4 * area / std::numbers::pi); }

void write_nodes(const City& city, std::FILE* file) {
  fmt::print(file, "\n[JUNCTIONS]\n");
  for (std::size_t i = 0; i < city.junctions.size(); ++i) {
    const Junction& junction = city.junctions[i];
    fmt::print(file, "J{} {:.2f} {:.4f} {}\n", i, junction.elevation, junction.demand,
               daily_patterns[static_cast<std::size_t>(junction.consumer)].id);
  }
  fmt::print(file, "\n[RESERVOIRS]\n");
  for (std::size_t i = 0; i < city.stations.size(); ++i) {
    if (city.stations[i].suction == no_index) fmt::print(file, "Works{} {}\n", i, city.stations[i].suction_head);
  }
  fmt::print(file, "\n[TANKS]\n");
  for (std::size_t i = 0; i < city.stations.size(); ++i) {
    const Station& station = city.stations[i];
    const double daily_volume = station.mean_flow * seconds_per_day / 1000;
    const double diameter = diameter_of_area(daily_volume / tank_depth);
    fmt::print(file, "Tank{} {} {} 0 {} {:.1f} 0\n", i, station.tank_head - tank_depth / 2, tank_depth / 2, tank_depth,
               diameter);
  }
}

void write_links(const City& city, std::FILE* file) {
  fmt::print(file, "\n[PIPES]\n");
  for (std::size_t i = 0; i < city.pipes.size(); ++i) {
    const Pipe& pipe = city.pipes[i];
    fmt::print(file, "P{} J{} J{} {:.1f} {} {}\n", i, pipe.from, pipe.to, pipe.length, pipe.diameter, pipe.roughness);
  }
  for (std::size_t i = 0; i < city.stations.size(); ++i) {
    // Through wider risers, neighbouring tanks would overshoot each other's levels in every one-hour step.
    constexpr double riser_velocity = 1.5;  // m/s at the station's mean flow
    const Station& station = city.stations[i];
    fmt::print(file, "Riser{0} J{1} Tank{0} 200 {2:.0f} 130\n", i, station.tank_junction,
               1000 * diameter_of_area(station.mean_flow / 1000 / riser_velocity));
  }
  fmt::print(file, "\n[PUMPS]\n");
  for (std::size_t i = 0; i < city.stations.size(); ++i) {
    const Station& station = city.stations[i];
    const std::string suction =
        station.suction == no_index ? fmt::format("Works{}", i) : fmt::format("J{}", station.suction);
    for (const char* role : {"Duty", "Day"}) {
      fmt::print(file, "{0}{1} {2} J{3} HEAD {0}{1}\n", role, i, suction, station.delivery);
    }
  }
  fmt::print(file, "\n[VALVES]\n");
  for (std::size_t i = 0; i < city.valves.size(); ++i) {
    const ReducingValve& valve = city.valves[i];
    fmt::print(file, "PRV{} J{} J{} 300 PRV {:.2f} 0\n", i, valve.from, valve.to, valve.pressure);
  }
}

void write_operation(const City& city, std::FILE* file) {
  fmt::print(file, "\n[CURVES]\n");
  for (std::size_t i = 0; i < city.stations.size(); ++i) {
    constexpr double friction_allowance = 1.5;  // m
    const Station& station = city.stations[i];
    const double lift = station.tank_head - station.suction_head + friction_allowance;
    fmt::print(file, "Duty{0} {1:.2f} {3}\nDay{0} {2:.2f} {3}\n", i, duty_share * station.mean_flow,
               daytime_share * station.mean_flow, lift);
  }
  fmt::print(file, "\n[STATUS]\n");
  for (std::size_t i = 0; i < city.stations.size(); ++i) fmt::print(file, "Day{} Closed\n", i);
  fmt::print(file, "\n[CONTROLS]\n");
  for (std::size_t i = 0; i < city.stations.size(); ++i) {
    fmt::print(file, "LINK Day{0} OPEN AT CLOCKTIME {1}:00\nLINK Day{0} CLOSED AT CLOCKTIME {2}:00\n", i,
               day_start_hour, day_end_hour);
  }
  fmt::print(file, "\n[PATTERNS]\n");
  for (const DailyPattern& pattern : daily_patterns) {
    const double mean = std::accumulate(pattern.weights.begin(), pattern.weights.end(), 0.0) / 24;
    fmt::print(file, "{}", pattern.id);
    for (const double weight : pattern.weights) fmt::print(file, " {:.3f}", weight / mean);
    fmt::print(file, "\n");
  }
}

void write_coordinates(const City& city, std::FILE* file) {
  constexpr double plant_offset = 55;  // m
  fmt::print(file, "\n[COORDINATES]\n");
  for (std::size_t i = 0; i < city.junctions.size(); ++i) {
    fmt::print(file, "J{} {:.1f} {:.1f}\n", i, city.junctions[i].position.x, city.junctions[i].position.y);
  }
  for (std::size_t i = 0; i < city.stations.size(); ++i) {
    const Station& station = city.stations[i];
    const Point tank = city.junctions[station.tank_junction].position;
    const Point works = city.junctions[station.delivery].position;
    fmt::print(file, "Tank{} {:.1f} {:.1f}\n", i, tank.x - plant_offset, tank.y + plant_offset);
    if (station.suction != no_index) continue;
    fmt::print(file, "Works{} {:.1f} {:.1f}\n", i, works.x + plant_offset, works.y - plant_offset);
  }
}

}  // namespace

void write_city(const City& city, int hours, std::FILE* file) {
  fmt::print(file, "[TITLE]\nA generated city of {} junctions\n", city.junctions.size());
  write_nodes(city, file);
  write_links(city, file);
  write_operation(city, file);
  fmt::print(file, "\n[TIMES]\nDuration {}:00\nHydraulic Timestep 1:00\nReport Timestep 1:00\n", hours);
  fmt::print(file, "\n[REPORT]\nStatus Yes\n\n[OPTIONS]\nUnits LPS\nHeadloss H-W\n");
  write_coordinates(city, file);
  fmt::print(file, "\n[END]\n");
}

}  // namespace loopflow::generator
