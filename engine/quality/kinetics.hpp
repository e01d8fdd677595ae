#pragma once

// Reaction rates. They are integrated by one explicit Euler step for each quality step, as in EPANET.

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "engine/model/network.hpp"
#include "engine/quality/parcel.hpp"

namespace loopflow {

/// A pipe's coefficients at its present flow.
struct PipeRates {
  double bulk = 0;
  /// Per second for a first-order wall reaction; for a zero-order one, quality per second.
  double wall = 0;
  /// Per second: how fast mass transfer can feed a zero-order wall reaction.
  double transfer = 0;
};

/// What one step does to any quality c, where that is c * factor + gain.
struct LinearChange {
  double factor = 1;
  double gain = 0;
};

/// Mass that reactions have turned over.
struct ReactionTally {
  double lost = 0;  ///< net
  double bulk = 0;
  double wall = 0;
  double tank = 0;

  /// For steps of `seconds` each. `exposed` is the water that they acted on, summed over them.
  void add_linear(const LinearChange& change, const PipeRates& rates, double seconds, const Contents& exposed) {
    lost += (1 - change.factor) * exposed.mass - change.gain * exposed.volume;
    bulk += std::abs(rates.bulk) * seconds * exposed.mass;
    wall += std::abs(rates.wall) * seconds * exposed.mass;
  }
};

/// What one step does under a bulk reaction of order 0 or 1, without a limit, and any wall reaction. It has no
/// branches.
struct PlainChange {
  double bulk_gain = 0;
  double bulk_factor = 0;
  /// The size of the wall's part is the lesser of this times the quality and of the limit.
  double wall_factor = 0;
  double wall_limit = 0;
  double wall_sign = 0;

  double bulk(double quality) const { return bulk_gain + bulk_factor * quality; }
  double wall_size(double quality) const { return std::min(wall_factor * quality, wall_limit); }
  double after(double quality) const { return std::max(quality + bulk(quality) + wall_sign * wall_size(quality), 0.0); }

  /// Returns the change of quality.
  double operator()(Parcel& parcel, ReactionTally& tally) const {
    const double before = std::exchange(parcel.quality, after(parcel.quality));
    tally.bulk += std::abs(bulk(before)) * parcel.volume;
    tally.wall += wall_size(before) * parcel.volume;
    tally.lost += (before - parcel.quality) * parcel.volume;
    return parcel.quality - before;
  }
};

/// A reaction in the body of the water, of any order.
class BulkLaw {
 public:
  BulkLaw(double order, double limit);

  bool is_proportional() const { return order_ == 1 && limit_ == 0; }
  bool is_constant() const { return order_ == 0; }

  /// Quality per second.
  double rate(double coefficient, double quality) const {
    return coefficient * unit_ * (order_ == 0 ? 1 : std::max(0.0, potential(coefficient < 0 ? -1 : 1, quality)));
  }

 private:
  double potential(double sign, double quality) const;

  double order_;
  double limit_;
  double unit_;
};

class Kinetics {
 public:
  explicit Kinetics(const Network& network);

  /// Whether quality changes in standing water anywhere in the network.
  bool is_reactive() const { return reactive_; }
  bool is_age() const { return age_; }
  /// Whether water without any of the substance reacts somewhere.
  bool reacts_from_nothing() const { return reacts_from_nothing_; }

  PipeRates pipe_rates(const Link& pipe, double flow) const;

  /// Nothing if the change is not linear, or is so steep that a quality might reach 0.
  std::optional<LinearChange> linear_change(const PipeRates& rates, double seconds) const {
    if (age_) return LinearChange{1, seconds / seconds_per_hour};
    if ((rates.bulk != 0 && !pipe_law_.is_proportional()) || (rates.wall != 0 && zero_order_wall_)) return {};
    const double change = (rates.bulk + rates.wall) * seconds;
    if (std::abs(change) > 0.5) return {};
    return LinearChange{1 + change, 0};
  }

  /// For a chemical: calls `use` with the cheapest function that does to a parcel what `react_in_pipe` does.
  template <class Use>
  void with_change(const PipeRates& rates, double seconds, Use use) const {
    const bool is_constant = pipe_law_.is_constant();
    if (!is_constant && !pipe_law_.is_proportional() && rates.bulk != 0) {
      return use(
          [=, this](Parcel& parcel, ReactionTally& tally) { return react_in_pipe(parcel, rates, seconds, tally); });
    }
    const double wall = std::abs(rates.wall) * seconds;
    use(PlainChange{is_constant ? pipe_law_.rate(rates.bulk, 0) * seconds : 0, is_constant ? 0 : rates.bulk * seconds,
                    zero_order_wall_ ? rates.transfer * seconds : wall,
                    zero_order_wall_ ? wall : std::numeric_limits<double>::max(), std::copysign(1.0, rates.wall)});
  }

  /// Returns the change of quality.
  double react_in_pipe(Parcel& parcel, const PipeRates& rates, double seconds, ReactionTally& tally) const {
    if (age_) return apply(parcel, seconds / seconds_per_hour, tally);
    const double bulk = pipe_law_.rate(rates.bulk, parcel.quality) * seconds;
    const double wall = wall_rate(rates, parcel.quality) * seconds;
    tally.bulk += std::abs(bulk) * parcel.volume;
    tally.wall += std::abs(wall) * parcel.volume;
    return apply(parcel, bulk + wall, tally);
  }

  void react_in_tank(std::span<Parcel> parcels, double coefficient, double seconds, ReactionTally& tally) const;

 private:
  static double apply(Parcel& parcel, double change, ReactionTally& tally) {
    const double before = parcel.quality;
    parcel.quality = std::max(0.0, before + change);
    tally.lost += (before - parcel.quality) * parcel.volume;
    return parcel.quality - before;
  }

  double wall_rate(const PipeRates& rates, double quality) const {
    if (!zero_order_wall_) return rates.wall * quality;
    return std::copysign(std::min(std::abs(rates.wall), rates.transfer * quality), rates.wall);
  }

  double mass_transfer(const Link& pipe, double flow) const;

  BulkLaw pipe_law_;
  BulkLaw tank_law_;
  bool age_;
  bool zero_order_wall_;
  bool reactive_;
  bool reacts_from_nothing_;
  double length_unit_;
  double viscosity_;
  double diffusivity_;
  double turbulent_factor_ = 0;
};

}  // namespace loopflow
