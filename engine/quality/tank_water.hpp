#pragma once

#include <limits>
#include <vector>

#include "engine/model/network.hpp"
#include "engine/quality/parcel.hpp"

namespace loopflow {

/// The water in one tank, under its mixing model.
class TankWater {
 public:
  TankWater(const Network& network, const Node& node);

  /// Reads the tank's capacity again. Its mixing model stays.
  void network_changed(const Network& network, const Node& node);

  /// Takes in a parcel and gives out a volume. Returns the quality of what leaves, or would leave.
  double exchange(const Parcel& inflow, double outflow);

  std::span<Parcel> parcels() { return parcels_; }
  std::span<const Parcel> parcels() const { return parcels_; }
  double spilled_mass() const { return spilled_mass_; }
  std::int64_t layers_made() const { return layers_made_; }
  /// Whether runepanet would give other qualities, if the run ended now.
  bool spills_unlike_epanet() const;

 private:
  double mix_completely(const Parcel& inflow, double outflow);
  double mix_in_two_compartments(const Parcel& inflow, double outflow);
  double pass_first_in_first_out(const Parcel& inflow, double outflow);
  double pass_last_in_first_out(const Parcel& inflow, double outflow);
  void spill_beyond(Parcel& parcel, double capacity);
  void add_layer(const Parcel& water);
  double take_oldest(double volume);
  double take_newest(double volume);

  MixingModel model_;
  double capacity_ = 0;
  double inlet_zone_capacity_ = 0;
  double tolerance_ = 0;
  /// One parcel; the main zone and the inlet zone; or layers from the oldest to the newest. Never empty.
  std::vector<Parcel> parcels_;
  double layered_volume_ = 0;
  double spilled_mass_ = 0;
  // Of layers: the least volume from which they have risen, and what has spilled.
  double lowest_filled_ = std::numeric_limits<double>::infinity();
  double spilled_volume_ = 0;
  std::int64_t layers_made_ = 0;
};

}  // namespace loopflow
