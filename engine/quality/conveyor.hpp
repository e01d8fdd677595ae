#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/quality/kinetics.hpp"

namespace loopflow {

/// The parcels of one link while it is taken through some quality steps.
///
/// The newest parcel, which each step looks at, is held apart. The older ones lie in a work area, oldest first, and a
/// linear reaction does not visit them: their true quality is stored * scale + offset, and only those two change. So
/// a step costs the same however many parcels there are.
class Conveyor {
 public:
  /// `work` must have room for the parcels, and for one more at each `fill`.
  Conveyor(const std::vector<Parcel>& parcels, Parcel* work) : oldest_(work), end_(work) {
    for (const Parcel& parcel : parcels) {
      *end_++ = parcel;
      mass_ += parcel.mass();
      volume_ += parcel.volume;
    }
    if (end_ != oldest_) newest_ = *--end_;
  }

  void store(std::vector<Parcel>& parcels) const {
    parcels.clear();
    for (const Parcel* old = oldest_; old != end_; ++old)
      parcels.push_back({old->volume, old->quality * scale_ + offset_});
    if (newest_.volume > 0) parcels.push_back(newest_);
  }

  double volume() const { return volume_; }
  /// Kept up to date only under linear reactions.
  double mass() const { return mass_; }

  void react(const LinearChange& change, double inverse_factor) {
    newest_.quality = newest_.quality * change.factor + change.gain;
    mass_ = mass_ * change.factor + change.gain * volume_;
    offset_ = offset_ * change.factor + change.gain;
    scale_ *= change.factor;
    inverse_scale_ *= inverse_factor;
  }

  /// For a conveyor that has had no linear reaction. Returns the mass that changed, either way.
  template <class Change>
  double react_each(const Change& change, ReactionTally& tally) {
    double changed = std::abs(change(newest_, tally)) * newest_.volume;
    for (Parcel* old = oldest_; old != end_; ++old) changed += std::abs(change(*old, tally)) * old->volume;
    return changed;
  }

  /// Adds water upstream. It joins the newest parcel if their qualities differ by less than `tolerance`.
  void fill(const Parcel& water, double tolerance) {
    mass_ += water.mass();
    volume_ += water.volume;
    if (newest_.volume == 0) {
      newest_ = water;
    } else if (std::abs(newest_.quality - water.quality) < tolerance) {
      newest_.absorb(water);
    } else {
      *end_++ = {newest_.volume, (newest_.quality - offset_) * inverse_scale_};
      newest_ = water;
    }
  }

  /// Takes up to `wanted` ft3 out downstream.
  Contents drain(double wanted) {
    double left = wanted;
    double stored_mass = 0;
    for (; oldest_ != end_ && oldest_->volume <= left; ++oldest_) {
      stored_mass += oldest_->mass();
      left -= oldest_->volume;
    }
    Contents taken{wanted, 0};
    if (oldest_ != end_) {
      oldest_->volume -= left;
      taken.mass = (stored_mass + left * oldest_->quality) * scale_ + wanted * offset_;
    } else {
      const double from_newest = std::min(left, newest_.volume);
      newest_.volume -= from_newest;
      taken.mass = stored_mass * scale_ + (wanted - left) * offset_ + from_newest * newest_.quality;
      taken.volume = wanted - left + from_newest;
    }
    mass_ -= taken.mass;
    volume_ -= taken.volume;
    return taken;
  }

 private:
  Parcel* oldest_;
  Parcel* end_;
  Parcel newest_;
  double scale_ = 1;
  double inverse_scale_ = 1;
  double offset_ = 0;
  double mass_ = 0;
  double volume_ = 0;
};

}  // namespace loopflow
