#include "engine/quality/tank_water.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"

namespace loopflow {
namespace {

/// Takes a volume from the layers in turn. The last is never removed, and makes up whatever rounding leaves short.
/// Returns the mass taken, and moves `layer` past those that are used up.
template <class Iterator>
double take_from_layers(Iterator& layer, Iterator last, double volume) {
  double mass = 0;
  for (; layer != last && layer->volume <= volume && volume > 0; ++layer) {
    mass += layer->mass();
    volume -= layer->volume;
  }
  layer->volume = std::max(0.0, layer->volume - volume);
  return mass + volume * layer->quality;
}

}  // namespace

TankWater::TankWater(const Network& network, const Node& node)
    : model_(node.tank->mixing), layered_volume_(tank_volume(network, node, node.tank->initial_head)) {
  network_changed(network, node);
  if (model_ == MixingModel::two_compartment) {
    const double in_main_zone = std::max(0.0, layered_volume_ - inlet_zone_capacity_);
    parcels_ = {{in_main_zone, node.initial_quality}, {layered_volume_ - in_main_zone, node.initial_quality}};
  } else {
    parcels_ = {{layered_volume_, node.initial_quality}};
  }
}

void TankWater::network_changed(const Network& network, const Node& node) {
  capacity_ = tank_volume(network, node, node.tank->max_head);
  inlet_zone_capacity_ = node.tank->mixing_fraction * capacity_;
  tolerance_ = network.quality.tolerance;
}

double TankWater::exchange(const Parcel& inflow, double outflow) {
  if (inflow.volume > outflow) {
    lowest_filled_ = std::min(lowest_filled_, layered_volume_);
    spilled_volume_ += std::max(layered_volume_ + inflow.volume - outflow - capacity_, 0.0);
  }
  switch (model_) {
    case MixingModel::two_compartment: return mix_in_two_compartments(inflow, outflow);
    case MixingModel::first_in_first_out: return pass_first_in_first_out(inflow, outflow);
    case MixingModel::last_in_first_out: return pass_last_in_first_out(inflow, outflow);
    case MixingModel::complete: break;
  }
  return mix_completely(inflow, outflow);
}

// runepanet judges whether a tank of layers is full, at every step, by the volume with which it ends the run.
bool TankWater::spills_unlike_epanet() const {
  if (model_ != MixingModel::first_in_first_out && model_ != MixingModel::last_in_first_out) return false;
  constexpr double rounding = 1e-3;
  const bool ends_full = layered_volume_ >= (1 - rounding) * capacity_;
  return ends_full ? lowest_filled_ < (1 - rounding) * capacity_ : spilled_volume_ > rounding * capacity_;
}

void TankWater::spill_beyond(Parcel& parcel, double capacity) {
  if (parcel.volume <= capacity) return;
  spilled_mass_ += (parcel.volume - capacity) * parcel.quality;
  parcel.volume = capacity;
}

double TankWater::mix_completely(const Parcel& inflow, double outflow) {
  Parcel& water = parcels_.front();
  water.absorb(inflow);
  water.volume = std::max(0.0, water.volume - outflow);
  spill_beyond(water, capacity_);
  return water.quality;
}

// All water enters and leaves through the inlet zone. The main zone takes what that cannot hold, and gives it back.
double TankWater::mix_in_two_compartments(const Parcel& inflow, double outflow) {
  Parcel& main_zone = parcels_.front();
  Parcel& inlet_zone = parcels_.back();
  const double returned = std::clamp(outflow - inflow.volume, 0.0, main_zone.volume);
  main_zone.volume -= returned;
  inlet_zone.absorb({returned, main_zone.quality});
  inlet_zone.absorb(inflow);
  inlet_zone.volume = std::max(0.0, inlet_zone.volume - outflow);
  if (inlet_zone.volume > inlet_zone_capacity_) {
    main_zone.absorb({inlet_zone.volume - inlet_zone_capacity_, inlet_zone.quality});
    inlet_zone.volume = inlet_zone_capacity_;
    spill_beyond(main_zone, std::max(0.0, capacity_ - inlet_zone_capacity_));
  }
  return inlet_zone.quality;
}

void TankWater::add_layer(const Parcel& water) {
  layered_volume_ += water.volume;
  if (std::abs(parcels_.back().quality - water.quality) < tolerance_) {
    parcels_.back().volume += water.volume;
  } else {
    parcels_.push_back(water);
    ++layers_made_;
  }
}

double TankWater::take_oldest(double volume) {
  auto layer = parcels_.begin();
  const double mass = take_from_layers(layer, parcels_.end() - 1, volume);
  parcels_.erase(parcels_.begin(), layer);
  layered_volume_ = std::max(0.0, layered_volume_ - volume);
  return mass;
}

double TankWater::take_newest(double volume) {
  auto layer = parcels_.rbegin();
  const double mass = take_from_layers(layer, parcels_.rend() - 1, volume);
  parcels_.erase(layer.base(), parcels_.end());
  layered_volume_ = std::max(0.0, layered_volume_ - volume);
  return mass;
}

double TankWater::pass_first_in_first_out(const Parcel& inflow, double outflow) {
  if (inflow.volume > 0) add_layer(inflow);
  const double spilled = std::max(0.0, layered_volume_ - outflow - capacity_);
  const double leaving = outflow + spilled;
  const double quality = leaving > 0 ? take_oldest(leaving) / leaving : parcels_.front().quality;
  spilled_mass_ += spilled * quality;
  return quality;
}

// Inflow meets the outflow first, so only the difference is stacked or unstacked.
double TankWater::pass_last_in_first_out(const Parcel& inflow, double outflow) {
  const double surplus = inflow.volume - outflow;
  if (surplus <= 0) return outflow > 0 ? (take_newest(-surplus) + inflow.mass()) / outflow : parcels_.back().quality;
  add_layer({surplus, inflow.quality});
  if (layered_volume_ > capacity_) spilled_mass_ += take_oldest(layered_volume_ - capacity_);
  return parcels_.back().quality;
}

}  // namespace loopflow
