#include "engine/quality/kinetics.hpp"

#include "engine/model/geometry.hpp"
#include "engine/model/units.hpp"

namespace loopflow {

// A coefficient refers to mass per litre, and qualities are per ft3.
BulkLaw::BulkLaw(double order, double limit)
    : order_(order), limit_(limit), unit_(std::pow(liters_per_cubic_foot, 1 - std::max(order, 0.0))) {}

double BulkLaw::potential(double sign, double quality) const {
  if (order_ < 0) {  // Michaelis-Menten, with the limit as the half-saturation constant
    constexpr double least_saturation = 1e-6;
    const double saturation = limit_ + sign * quality;
    return quality /
           (saturation < 0 ? std::min(saturation, -least_saturation) : std::max(saturation, least_saturation));
  }
  const double drive = limit_ == 0 ? quality : std::max(0.0, sign * (limit_ - quality));
  if (order_ == 1 || drive == 0) return drive;
  if (order_ == 2) return drive * quality;
  return quality > 0 ? drive * std::pow(quality, order_ - 1) : 0;
}

Kinetics::Kinetics(const Network& network)
    : pipe_law_(network.quality.bulk_order, network.quality.limiting_potential),
      tank_law_(network.quality.tank_order, network.quality.limiting_potential),
      age_(network.quality.kind == QualityKind::age),
      zero_order_wall_(network.quality.wall_order == 0),
      reactive_(age_),
      reacts_from_nothing_(age_),
      length_unit_(Units(network).length),
      viscosity_(network.hydraulics.viscosity),
      diffusivity_(network.quality.diffusivity) {
  if (network.quality.kind != QualityKind::chemical) return;
  if (diffusivity_ > 0) turbulent_factor_ = 0.0149 * std::pow(viscosity_ / diffusivity_, 0.333);
  const auto note = [this](const BulkLaw& law, double bulk, double wall) {
    if (bulk == 0 && wall == 0) return;
    reactive_ = true;
    reacts_from_nothing_ = reacts_from_nothing_ || law.rate(bulk, 0) != 0;
  };
  for (const Link& link : network.links) {
    if (is_pipe(link.type)) note(pipe_law_, link.bulk_coefficient, link.wall_coefficient);
  }
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    if (const Boxed<Tank>& tank = network.nodes[node].tank) note(tank_law_, tank->bulk_coefficient, 0);
  }
}

/// In ft/s, from the Sherwood number: Notter and Sleicher's for turbulent flow, Graetz's for laminar flow.
double Kinetics::mass_transfer(const Link& pipe, double flow) const {
  constexpr double turbulent_reynolds = 2300;
  const double reynolds = flow / circle_area(pipe.diameter) * pipe.diameter / viscosity_;
  double sherwood = 2;  // diffusion alone
  if (reynolds >= turbulent_reynolds) {
    sherwood = turbulent_factor_ * std::pow(reynolds, 0.88);
  } else if (reynolds >= 1) {
    const double graetz = pipe.diameter / pipe.length * reynolds * (viscosity_ / diffusivity_);
    sherwood = 3.65 + 0.0668 * graetz / (1 + 0.04 * std::pow(graetz, 0.667));
  }
  return sherwood * diffusivity_ / pipe.diameter;
}

PipeRates Kinetics::pipe_rates(const Link& pipe, double flow) const {
  if (!reactive_ || age_) return {};
  if (pipe.wall_coefficient == 0) return {.bulk = pipe.bulk_coefficient};
  const double wall_per_volume = 4 / pipe.diameter;
  // A diffusivity of 0 means that mass transfer sets no limit.
  constexpr double unlimited_transfer = 1e10;
  const double transfer = diffusivity_ > 0 ? mass_transfer(pipe, flow) : unlimited_transfer;
  if (zero_order_wall_) {
    const double per_square_foot = pipe.wall_coefficient * length_unit_ * length_unit_;
    return {pipe.bulk_coefficient, per_square_foot * wall_per_volume, transfer * wall_per_volume};
  }
  const double intrinsic = pipe.wall_coefficient / length_unit_;
  return {pipe.bulk_coefficient, wall_per_volume * intrinsic * transfer / (transfer + std::abs(intrinsic))};
}

void Kinetics::react_in_tank(std::span<Parcel> parcels, double coefficient, double seconds,
                             ReactionTally& tally) const {
  if (!reactive_) return;
  for (Parcel& parcel : parcels) {
    const double change = age_ ? seconds / seconds_per_hour : tank_law_.rate(coefficient, parcel.quality) * seconds;
    if (!age_) tally.tank += std::abs(change) * parcel.volume;
    apply(parcel, change, tally);
  }
}

}  // namespace loopflow
