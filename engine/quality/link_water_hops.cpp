// The part of LinkWater that takes a single step. It works on the parcels where they lie, since a Conveyor pays only
// over several steps.

#include <algorithm>

#include "engine/quality/link_water.hpp"

namespace loopflow {

inline void LinkWater::react_once(Conduit& conduit, double seconds, ReactionTally& tally) const {
  Contents all;
  const PipeRates& rates = conduit.rates;
  if (const std::optional<LinearChange> change = kinetics_->linear_change(rates, seconds)) {
    for (Parcel& parcel : conduit.parcels) {
      all = {all.volume + parcel.volume, all.mass + parcel.mass()};
      parcel.quality = parcel.quality * change->factor + change->gain;
    }
    tally.add_linear(*change, rates, seconds, all);
    all.mass = std::abs((rates.bulk + rates.wall) * seconds * all.mass);
  } else {
    kinetics_->with_change(rates, seconds, [&](auto each) {
      for (Parcel& parcel : conduit.parcels) {
        all = {all.volume + parcel.volume, all.mass + std::abs(each(parcel, tally)) * parcel.volume};
      }
    });
  }
  conduit.note_change(all, seconds);
}

/// Returns `sum` plus `weight` times the mass that `water` pushes out. The next link waits for that, so the entering
/// quality comes last in each formula.
inline double LinkWater::move_once(Conduit& conduit, const Parcel& water, double weight, double sum) const {
  std::vector<Parcel>& parcels = conduit.parcels;
  if (parcels.empty()) return sum + weight * water.volume * water.quality;
  Parcel& newest = parcels.back();
  if (!(std::abs(newest.quality - water.quality) < tolerance_)) {
    parcels.push_back(water);
    limit_parcels(conduit);
  } else if (parcels.size() > 1) {
    newest.absorb(water);
  } else {
    const double new_share = water.volume / (newest.volume + water.volume);
    const double kept = (1 - new_share) * newest.quality;
    newest.quality = kept + new_share * water.quality;
    return (sum + weight * water.volume * kept) + (weight * water.volume * new_share) * water.quality;
  }
  double left = water.volume;
  double mass = 0;
  auto oldest = parcels.begin();
  for (; oldest != parcels.end() && oldest->volume <= left; ++oldest) {
    mass += oldest->mass();
    left -= oldest->volume;
  }
  if (oldest != parcels.end()) {
    oldest->volume -= left;
    mass += left * oldest->quality;
  }
  parcels.erase(parcels.begin(), oldest);
  return sum + weight * mass;
}

double LinkWater::hop(std::span<const Hop> hops, double seconds, double* released, double* node_quality) {
  constexpr std::size_t lead = 8;  // links
  const bool reacts = kinetics_->is_reactive();
  const double per_second = 1 / seconds;
  ReactionTally tally = *tally_;
  double mixed = 0;
  double drawn = 0;
  for (std::size_t at = 0; at < hops.size(); ++at) {
    if (at + 2 * lead < hops.size()) {
      prefetch_link(hops[at + 2 * lead].link);
      prefetch_parcels(hops[at + lead].link);
    }
    const Hop& next = hops[at];
    Conduit& conduit = links_[next.link];
    if (reacts && conduit.is_pipe) react_once(conduit, seconds, tally);
    mixed = move_once(conduit, {conduit.flow * seconds, released[next.inlet]}, next.inverse_inflow * per_second,
                      next.is_first ? 0 : mixed);
    node_quality[next.junction] = released[next.outlet] = mixed;
    drawn += mixed * next.demand;
  }
  *tally_ = tally;
  return drawn * seconds;
}

}  // namespace loopflow
