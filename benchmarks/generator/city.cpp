// The city is a street grid cut into districts. Trunk mains join the districts' hubs and pass under the streets, so
// the network is not planar. Each block of 2 x 2 districts has a works that pumps into the trunk mains, and every plant
// is sized by the demand that it serves: that is what keeps the hydraulics sane at any size.

#include "benchmarks/generator/city.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "benchmarks/generator/random.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow::generator {
namespace {

// These four give about one loop for ten links, with three links in four on a loop, as in real cities.
constexpr double nodes_per_crossing = 4.7;
constexpr double closing_street_share = 0.55;  // of the streets that a spanning tree leaves out
constexpr double border_street_share = 0.15;   // of those between two districts of the main zone
constexpr double dead_end_share = 0.24;        // of the nodes between and beyond the crossings

constexpr int district_side = 24;  // crossings
constexpr int avenue_spacing = 6;  // streets from one distribution main to the next
constexpr double block_length = 120;
constexpr double mean_node_demand = 0.03;
constexpr int trunk_diameter = 700;
constexpr int feeder_diameter = 400;
constexpr int avenue_diameter = 300;

constexpr double works_head = 40;
constexpr double trunk_head = 100;
constexpr double low_zone_head = 65;
constexpr double high_zone_head = 135;

/// The main zone is open to the trunk mains. A low zone lies behind two PRVs, a high one behind booster pumps.
enum class Zone : std::uint8_t { main, low, high };

double ground_level(Zone zone) {
  constexpr double static_pressure = 50;
  constexpr std::array heads{trunk_head, low_zone_head, high_zone_head};
  return heads[static_cast<std::size_t>(zone)] - static_pressure;
}

/// Within 9 m of 0. The waves' lengths have no common measure, so the terrain does not repeat.
double hill_height(Point at) {
  return 5 * std::sin(at.x / 1130 + 1.7 * std::sin(at.y / 1490)) + 4 * std::cos(at.y / 710 + std::sin(at.x / 530));
}

struct District {
  Zone zone = Zone::main;
  Index hub = no_index;
  double demand = 0;
};

struct Street {
  Index from = no_index;
  Index to = no_index;
  int diameter = 0;
  int inner_nodes = 0;
  int dead_end_nodes = 0;
};

class CityBuilder {
 public:
  CityBuilder(int nodes, std::uint64_t seed)
      : nodes_(nodes),
        side_(static_cast<int>(std::sqrt(nodes / nodes_per_crossing))),
        districts_per_side_(std::max(2, (side_ + district_side / 2) / district_side)),
        random_(seed) {}

  City build() {
    choose_zones();
    place_crossings();
    lay_trunk_mains();
    connect_districts();
    std::vector<Street> streets = choose_streets();
    share_out_remaining_nodes(streets);
    for (const Street& street : streets) lay_street(street);
    size_stations();
    return std::move(city_);
  }

 private:
  int band_of(int line) const { return line * districts_per_side_ / side_; }
  int first_line(int band) const { return (band * side_ + districts_per_side_ - 1) / districts_per_side_; }
  int district_of(Index crossing) const {
    return band_of(crossing / side_) * districts_per_side_ + band_of(crossing % side_);
  }
  bool is_avenue(int line) const { return (line - first_line(band_of(line))) % avenue_spacing == avenue_spacing / 2; }

  /// The crossing of a district's first or last avenues.
  Index avenue_corner(int district, bool east, bool north) const {
    const auto avenue = [this](int band, bool last) {
      int line = last ? first_line(band + 1) - 1 : first_line(band);
      while (!is_avenue(line)) line += last ? -1 : 1;
      return line;
    };
    return avenue(district / districts_per_side_, north) * side_ + avenue(district % districts_per_side_, east);
  }

  Index add_junction(Point position, Zone zone) {
    city_.junctions.push_back({position, ground_level(zone) + hill_height(position) + random_.between(-1, 1)});
    return static_cast<Index>(city_.junctions.size()) - 1;
  }

  Index add_consumer(Point position, District& district) {
    const Index index = add_junction(position, district.zone);
    Junction& junction = city_.junctions[index];
    const double draw = random_.unit();
    junction.consumer = draw < 0.8 ? Consumer::homes : draw < 0.95 ? Consumer::shops : Consumer::industry;
    junction.demand = mean_node_demand * random_.between(0.1, 1.9);
    district.demand += junction.demand;
    return index;
  }

  Point position(Index junction) const { return city_.junctions[junction].position; }

  void add_pipe(Index from, Index to, int diameter) {
    constexpr double min_length = 2;
    const double length = std::hypot(position(to).x - position(from).x, position(to).y - position(from).y);
    city_.pipes.push_back({from, to, std::max(length, min_length), diameter, 100 + 5 * random_.below(9)});
  }

  void choose_zones() {
    districts_.resize(districts_per_side_ * districts_per_side_);
    for (District& district : districts_) {
      const double draw = random_.unit();
      district.zone = draw < 0.6 ? Zone::main : draw < 0.8 ? Zone::low : Zone::high;
    }
    // Even the smallest city has every kind.
    districts_[0].zone = districts_[3].zone = Zone::main;
    districts_[1].zone = Zone::low;
    districts_[2].zone = Zone::high;
  }

  void place_crossings() {
    constexpr double jitter = 0.18;
    const auto place = [this](int line) { return block_length * (line + random_.between(-jitter, jitter)); };
    for (Index crossing = 0; crossing < side_ * side_; ++crossing) {
      add_consumer({place(crossing % side_), place(crossing / side_)}, districts_[district_of(crossing)]);
    }
  }

  void lay_trunk_mains() {
    const auto middle = [this](int band) { return block_length * (first_line(band) + first_line(band + 1) - 1) / 2; };
    for (int i = 0; i < static_cast<int>(districts_.size()); ++i) {
      const int column = i % districts_per_side_;
      const int row = i / districts_per_side_;
      const Index hub = districts_[i].hub = add_junction({middle(column), middle(row)}, Zone::main);
      if (column > 0) add_pipe(districts_[i - 1].hub, hub, trunk_diameter);
      if (row > 0) add_pipe(districts_[i - districts_per_side_].hub, hub, trunk_diameter);
    }
  }

  /// A feeder from a hub to a new junction just short of a crossing, where a valve or pumps can stand.
  Index lay_feeder(Index hub, Index crossing) {
    constexpr double offset = block_length / 3;
    const Index end = add_junction({position(crossing).x + offset, position(crossing).y + offset}, Zone::main);
    add_pipe(hub, end, feeder_diameter);
    return end;
  }

  void connect_districts() {
    for (int i = 0; i < static_cast<int>(districts_.size()); ++i) {
      const Index hub = districts_[i].hub;
      const Index near = avenue_corner(i, false, false);
      const Index far = avenue_corner(i, true, true);
      if (districts_[i].zone == Zone::high) {
        city_.stations.push_back({lay_feeder(hub, near), near, far, trunk_head, high_zone_head});
        served_.push_back({i});
        continue;
      }
      for (const Index inlet : {near, far}) {
        if (districts_[i].zone == Zone::main) {
          add_pipe(hub, inlet, feeder_diameter);
        } else {
          city_.valves.push_back({lay_feeder(hub, inlet), inlet, low_zone_head - city_.junctions[inlet].elevation});
        }
        if (near == far) break;
      }
    }
    for (int row = 0; row < districts_per_side_; row += 2) {
      for (int column = 0; column < districts_per_side_; column += 2) add_works(row, column);
    }
  }

  void add_works(int first_row, int first_column) {
    std::vector<int> block;
    for (int row = first_row; row < std::min(first_row + 2, districts_per_side_); ++row) {
      for (int column = first_column; column < std::min(first_column + 2, districts_per_side_); ++column) {
        block.push_back(row * districts_per_side_ + column);
      }
    }
    city_.stations.push_back(
        {no_index, districts_[block.front()].hub, districts_[block.back()].hub, works_head, trunk_head});
    served_.push_back(std::move(block));
  }

  std::vector<Street> grid_streets() {
    std::vector<Street> streets;
    const auto diameter = [this](int line) { return is_avenue(line) ? avenue_diameter : 100 + 50 * random_.below(3); };
    for (Index at = 0; at < side_ * side_; ++at) {
      if (at % side_ + 1 < side_) streets.push_back({at, at + 1, diameter(at / side_)});
      if (at / side_ + 1 < side_) streets.push_back({at, at + side_, diameter(at % side_)});
    }
    return streets;
  }

  /// Every avenue, a random spanning tree of each district, and a share of the other streets.
  std::vector<Street> choose_streets() {
    std::vector<Street> streets = grid_streets();
    random_.shuffle(streets);
    std::stable_partition(streets.begin(), streets.end(),
                          [](const Street& street) { return street.diameter == avenue_diameter; });
    DisjointSets connected(side_ * side_);
    std::vector<Street> chosen;
    for (const Street& street : streets) {
      const int first = district_of(street.from);
      const int second = district_of(street.to);
      const bool laid = first == second
                            ? connected.join(street.from, street.to) || street.diameter == avenue_diameter ||
                                  random_.chance(closing_street_share)
                            : districts_[first].zone == Zone::main && districts_[second].zone == Zone::main &&
                                  random_.chance(border_street_share);
      if (laid) chosen.push_back(street);
    }
    std::sort(chosen.begin(), chosen.end(),
              [](const Street& a, const Street& b) { return std::pair(a.from, a.to) < std::pair(b.from, b.to); });
    return chosen;
  }

  void share_out_remaining_nodes(std::vector<Street>& streets) {
    int remaining = nodes_ - static_cast<int>(city_.junctions.size());
    for (const Station& station : city_.stations) remaining -= station.suction == no_index ? 2 : 1;
    for (; remaining > 0; --remaining) {
      Street& street = streets[random_.below(streets.size())];
      ++(random_.chance(dead_end_share) ? street.dead_end_nodes : street.inner_nodes);
    }
  }

  void lay_street(const Street& street) {
    District& district = districts_[district_of(street.from)];
    const Point start = position(street.from);
    const Point along{position(street.to).x - start.x, position(street.to).y - start.y};
    Index last = street.from;
    Index branch = street.from;
    for (int i = 1; i <= street.inner_nodes; ++i) {
      const double share = (i + random_.between(-0.3, 0.3)) / (street.inner_nodes + 1);
      const Index next = add_consumer({start.x + share * along.x, start.y + share * along.y}, district);
      add_pipe(last, next, street.diameter);
      last = next;
      if (i == (street.inner_nodes + 1) / 2) branch = next;
    }
    add_pipe(last, street.to, street.diameter);

    constexpr int dead_end_diameter = 80;
    const double step = (random_.chance(0.5) ? 0.4 : -0.4) / (street.dead_end_nodes + 1);
    for (int i = 0; i < street.dead_end_nodes; ++i) {
      const Point from = position(branch);
      const Index next = add_consumer({from.x - step * along.y, from.y + step * along.x}, district);
      add_pipe(branch, next, dead_end_diameter);
      branch = next;
    }
  }

  void size_stations() {
    for (std::size_t i = 0; i < city_.stations.size(); ++i) {
      for (const int district : served_[i]) city_.stations[i].mean_flow += districts_[district].demand;
    }
  }

  int nodes_;
  int side_;  ///< crossings along the city's edge; they are the first junctions, row by row
  int districts_per_side_;
  Random random_;
  City city_;
  std::vector<District> districts_;
  std::vector<std::vector<int>> served_;  ///< the districts of each station
};

}  // namespace

City build_city(int nodes, std::uint64_t seed) { return CityBuilder(nodes, seed).build(); }

}  // namespace loopflow::generator
