#include "engine/quality/still_water.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow {

void StillWater::approach(Index node, double seconds) {
  neighbours_.clear();
  for (const Graph::Step& step : directions_->graph().steps(node)) {
    const Index link = step.arc.edge();
    const std::span<const Parcel> parcels = links_->parcels(link);
    if (parcels.empty()) continue;
    const bool inward = runs_toward_source_of(step.arc, directions_->course(link));
    // A pump or valve that has lagged holds a little water. If it still lags, one step's flow has left by now.
    if (!links_->is_pipe(link) && links_->flow(link) > 0) {
      if (inward) continue;
      if (plan_->ranks_before(step.target, node) && total_of(parcels).volume <= links_->flow(link) * seconds) continue;
    }
    neighbours_.push_back({link, inward ? parcels.front() : parcels.back()});
  }
}

double StillWater::next_mean(double seconds) {
  if (neighbours_.empty()) return 0;
  double sum = 0;
  for (Neighbour& neighbour : neighbours_) {
    links_->preview_reaction(neighbour.link, neighbour.parcel, seconds);
    sum += neighbour.parcel.quality;
  }
  if (neighbours_.size() == 1) return sum;
  const double mean = sum / static_cast<double>(neighbours_.size());
  for (Neighbour& neighbour : neighbours_) {
    const double volume = links_->flow(neighbour.link) * seconds;
    if (volume > 0) links_->blend(neighbour.parcel, {volume, mean});
  }
  return mean;
}

void StillWater::note_stop(Index link, std::span<const double> qualities) {
  const Course course = directions_->course(link);
  if (!is_steady(course)) return;
  const Edge& ends = directions_->graph().edge(link);
  const Index node = course == Course::forward ? ends.to : ends.from;
  const bool shows = links_->is_pipe(link) && !links_->parcels(link).empty() &&
                     (course == Course::forward || kinetics_->is_reactive());
  arrivals_[node].absorb({links_->flow(link), shows ? links_->parcels(link).front().quality : qualities[node]});
}

std::vector<std::pair<Index, double>> StillWater::take_arrivals(std::span<const double> qualities) {
  std::vector<std::pair<Index, double>> plain;
  for (const auto& [node, water] : std::exchange(arrivals_, {})) {
    if (plainly_differ(qualities[node], water.quality)) plain.emplace_back(node, water.quality);
  }
  return plain;
}

// It reacts as water does in its pipes, on average.
double StillWater::keep(Index node, double quality, double seconds, std::span<double> series) const {
  if (kinetics_->is_age() || !kinetics_->is_reactive()) {
    const double gain = kinetics_->is_age() ? seconds / seconds_per_hour : 0;
    for (double& value : series) value = quality += gain;
    return quality;
  }
  PipeRates mean;
  double pipes = 0;
  for (const Graph::Step& step : directions_->graph().steps(node)) {
    if (!links_->is_pipe(step.arc.edge())) continue;
    const PipeRates& rates = links_->rates(step.arc.edge());
    mean = {mean.bulk + rates.bulk, mean.wall + rates.wall, mean.transfer + rates.transfer};
    ++pipes;
  }
  mean = pipes > 0 ? PipeRates{mean.bulk / pipes, mean.wall / pipes, mean.transfer / pipes}
                   : PipeRates{network_->quality.bulk_coefficient};
  Parcel water{0, quality};
  ReactionTally ignored;
  for (double& value : series) {
    kinetics_->react_in_pipe(water, mean, seconds, ignored);
    value = water.quality;
  }
  return water.quality;
}

// Rounding leaves EPANET a trickle in most open pipes, also where the flow is exactly zero.
bool StillWater::differs_from_epanet(Index node, double quality, std::span<const LinkStatus> statuses) const {
  Contents inward;
  Contents all;
  for (const Graph::Step& step : directions_->graph().steps(node)) {
    const Index link = step.arc.edge();
    const std::span<const Parcel> parcels = links_->parcels(link);
    if (parcels.empty()) continue;
    const bool enters = runs_toward_source_of(step.arc, directions_->course(link));
    const double touching = (enters ? parcels.front() : parcels.back()).quality;
    all = {all.volume + 1, all.mass + touching};
    if (enters && !is_closed(statuses[link])) inward = {inward.volume + 1, inward.mass + touching};
  }
  if (inward.volume == 0 && !kinetics_->is_reactive()) return false;
  const Contents& taken = inward.volume > 0 ? inward : all;
  return plainly_differ(quality, taken.volume > 0 ? taken.mass / taken.volume : 0);
}

bool StillWater::plainly_differ(double quality, double other) const {
  constexpr double tolerances = 4;
  constexpr double share = 0.05;
  return std::abs(other - quality) > tolerances * network_->quality.tolerance + share * std::max(other, quality);
}

}  // namespace loopflow
