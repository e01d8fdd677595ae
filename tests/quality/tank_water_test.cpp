#include "engine/quality/tank_water.hpp"

#include <doctest/doctest.h>

#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {
namespace {

/// A tank of 100 ft3 that holds 40 ft3 of quality 1.
TankWater part_filled(MixingModel model) {
  NetworkBuilder builder;
  Node& node = builder.network.nodes[builder.tank(0, 4, 10, 1)];
  node.tank->area = 10;
  node.tank->mixing = model;
  node.tank->mixing_fraction = 0.2;
  node.initial_quality = 1;
  return {builder.network, node};
}

}  // namespace

TEST_CASE("each mixing model gives out its own water") {
  const auto after_filling = [](MixingModel model) {
    TankWater tank = part_filled(model);
    tank.exchange({20, 4}, 0);
    return tank.exchange({}, 10);
  };
  CHECK(after_filling(MixingModel::complete) == doctest::Approx(2));
  CHECK(after_filling(MixingModel::first_in_first_out) == doctest::Approx(1));
  CHECK(after_filling(MixingModel::last_in_first_out) == doctest::Approx(4));
  // The inlet zone mixes to 2.5 and passes 20 ft3 on, which makes the main zone 1.75; 10 ft3 of that come back.
  CHECK(after_filling(MixingModel::two_compartment) == doctest::Approx((20 * 2.5 + 10 * 1.75) / 30));
}

TEST_CASE("a layered tank spills only once it is full") {
  for (const MixingModel model : {MixingModel::first_in_first_out, MixingModel::last_in_first_out}) {
    TankWater tank = part_filled(model);
    tank.exchange({60, 4}, 0);
    CHECK(tank.spilled_mass() == 0);
    tank.exchange({15, 4}, 0);
    CHECK(tank.spilled_mass() == doctest::Approx(15));
    CHECK(total_of(tank.parcels()).volume == doctest::Approx(100));
  }
}

TEST_CASE("a tank conserves mass as it fills, drains and overflows") {
  for (int model = 0; model < 4; ++model) {
    CAPTURE(model);
    TankWater tank = part_filled(static_cast<MixingModel>(model));
    Dice dice(model);
    double mass = 40;
    for (int step = 0; step < 1000; ++step) {
      const Parcel inflow{dice.between(0, 20), 1.0 + dice.below(5)};
      const double outflow = dice.between(0, std::min(20.0, total_of(tank.parcels()).volume));
      mass += inflow.mass() - outflow * tank.exchange(inflow, outflow);
    }
    CHECK(tank.spilled_mass() > 0);
    CHECK(total_of(tank.parcels()).mass + tank.spilled_mass() == doctest::Approx(mass));
  }
}

}  // namespace loopflow::testing
