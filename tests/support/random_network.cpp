#include "tests/support/random_network.hpp"

#include <algorithm>

#include "tests/support/network_builder.hpp"

namespace loopflow::testing {

Network random_network(std::uint64_t seed, const RandomNetworkShape& shape) {
  Dice dice(seed);
  NetworkBuilder builder;
  Network& network = builder.network;
  network.hydraulics.formula = shape.formula;
  network.times.duration = shape.duration;
  if (shape.duration > 0) {
    builder.pattern({0.4, 0.6, 1.5, 1.8, 1.0, 0.7});
    builder.pattern({1.7, 1.2, 0.3, 0.2, 0.9});
  }
  for (Index i = 0; i < shape.junctions; ++i) {
    const double elevation = dice.between(0, 50);
    builder.junction(elevation, dice.chance(0.8) ? dice.between(0.01, 0.2) : 0);
    if (shape.duration > 0) network.nodes.back().demands[0].pattern = dice.below(2);
  }
  const auto add_pipe = [&](Index from, Index to) {
    if (dice.chance(0.5)) std::swap(from, to);
    const double length = dice.between(200, 2000);
    builder.pipe(from, to, length, dice.between(0.5, 1.5));
    if (shape.minor_losses && dice.chance(0.2)) network.links.back().minor_loss = dice.between(0, 10);
  };
  constexpr Index reach = 5;
  for (Index i = 1; i < shape.junctions; ++i) add_pipe(i - 1 - dice.below(std::min(i, reach)), i);
  for (Index i = 0; i < shape.extra_pipes && shape.junctions > 1; ++i) {
    const Index from = dice.below(shape.junctions);
    add_pipe(from, (from + 1 + dice.below(std::min(shape.junctions - 1, 2 * reach))) % shape.junctions);
  }
  for (Index i = 0; i < shape.reservoirs + shape.tanks; ++i) {
    const double head = dice.between(195, 205);
    const Index source = i < shape.reservoirs ? builder.reservoir(head) : builder.tank(head - 30, 30, 60, 120);
    add_pipe(source, dice.below(shape.junctions));
  }
  return std::move(network);
}

}  // namespace loopflow::testing
