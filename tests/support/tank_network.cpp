#include "tests/support/tank_network.hpp"

#include <cmath>
#include <utility>

#include "engine/model/geometry.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {
namespace {

class TankNetworkMaker {
 public:
  explicit TankNetworkMaker(std::uint64_t seed) : dice_(seed) {}

  Network make() {
    Network& network = builder_.network;
    const Index pattern = builder_.pattern({dice_.between(0.2, 2), dice_.between(0.2, 2), 0, dice_.between(0.2, 2), 1});
    for (Index left = 1 + dice_.below(7); left > 0; --left) {
      const double elevation = dice_.between(0, 50);
      const Index junction = builder_.junction(elevation, dice_.chance(0.7) ? scale(0.02, 0.9) : 0);
      if (dice_.chance(0.5)) network.nodes[junction].demands[0].pattern = pattern;
    }
    for (Index left = dice_.below(3); left > 0; --left) builder_.reservoir(dice_.between(70, 200));
    for (Index left = 1 + dice_.below(5); left > 0; --left) add_tank();
    for (Index node = 1; node < network.node_count(); ++node) join(node, dice_.below(node));
    for (Index left = dice_.below(4); left > 0; --left) {
      const Index from = dice_.below(network.node_count());
      join(from, dice_.below(network.node_count()));
    }
    network.times.duration = seconds_per_day;
    if (dice_.chance(0.3)) network.times.hydraulic_step = 900;
    network.hydraulics.accuracy = 1e-3;
    if (dice_.chance(0.5)) network.hydraulics.demand_model = DemandModel::pressure_driven;
    network.hydraulics.required_pressure = 50;
    return std::move(network);
  }

 private:
  /// Evenly spread over the orders of magnitude.
  double scale(double low, double high) { return std::exp(dice_.between(std::log(low), std::log(high))); }

  void add_tank() {
    const double elevation = 100 + (dice_.chance(0.5) ? 0 : dice_.between(-40, 40));
    const double height = dice_.between(3, 25);
    const double level = dice_.chance(0.2) ? height * dice_.below(2) : dice_.between(0, height);
    const double diameter = scale(1.5, 60);
    tanks_.push_back(builder_.tank(elevation, level, height, diameter));
    Tank& tank = *builder_.network.nodes.back().tank;
    tank.can_overflow = dice_.chance(0.1);
    if (!dice_.chance(0.15)) return;
    const double half = circle_area(diameter) * height / 2;
    tank.volume_curve = builder_.curve({0, height / 2, height + 1}, {0, half, half * dice_.between(1.3, 4)});
  }

  void join(Index from, Index to) {
    Network& network = builder_.network;
    if (from == to) return;
    if (dice_.chance(0.5)) std::swap(from, to);
    if ((network.nodes[to].tank || !network.is_junction(from)) && dice_.chance(0.25)) {
      const double flow = scale(0.2, 3);
      return control(builder_.pump(from, to, flow, dice_.between(30, 130)));
    }
    const double length = scale(15, 6000);
    const Index pipe = builder_.pipe(from, to, length, scale(0.25, 1.6));
    if (dice_.chance(0.07)) network.links[pipe].type = LinkType::check_valve_pipe;
  }

  void control(Index pump) {
    if (!dice_.chance(0.4)) return;
    Network& network = builder_.network;
    const Index node = tanks_[dice_.below(static_cast<Index>(tanks_.size()))];
    const Tank& tank = *network.nodes[node].tank;
    const double fifth = (tank.max_head - tank.min_head) / 5;
    network.controls.push_back({pump, LinkStatus::open, 1, Trigger::below, node, tank.min_head + fifth});
    network.controls.push_back({pump, LinkStatus::closed, 0, Trigger::above, node, tank.max_head - fifth});
  }

  Dice dice_;
  NetworkBuilder builder_;
  std::vector<Index> tanks_;
};

}  // namespace

Network tank_network(std::uint64_t seed) { return TankNetworkMaker(seed).make(); }

}  // namespace loopflow::testing
