#pragma once

#include <span>

namespace loopflow {

/// A body of water of one quality: a segment of a pipe, or a layer of a tank.
struct Parcel {
  double volume = 0;  ///< ft3
  double quality = 0;

  double mass() const { return volume * quality; }

  /// Mixes another parcel in.
  void absorb(const Parcel& other) {
    volume += other.volume;
    if (volume > 0) quality += other.volume / volume * (other.quality - quality);
  }
};

struct Contents {
  double volume = 0;
  double mass = 0;
};

inline Contents total_of(std::span<const Parcel> parcels) {
  Contents total;
  for (const Parcel& parcel : parcels) {
    total.volume += parcel.volume;
    total.mass += parcel.mass();
  }
  return total;
}

}  // namespace loopflow
