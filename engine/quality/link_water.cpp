#include "engine/quality/link_water.hpp"

#include <algorithm>

#include "engine/quality/conveyor.hpp"
#include "engine/quality/dosing.hpp"

namespace loopflow {
namespace {

/// The trickle behind a closed link can add a parcel at every step and never pass one on, so that memory and time would
/// grow with the duration. Joins runs of such slivers, but not the parcels that the nodes touch.
void join_slivers(std::vector<Parcel>& parcels) {
  constexpr double sliver_share = 1e-3;  // of the link's volume
  const double largest = sliver_share * total_of(parcels).volume;
  auto kept = parcels.begin() + 1;
  for (auto next = kept + 1; next != parcels.end() - 1; ++next) {
    if (kept->volume + next->volume < largest) {
      kept->absorb(*next);
    } else {
      *++kept = *next;
    }
  }
  parcels.erase(kept + 1, parcels.end() - 1);
}

}  // namespace

LinkWater::LinkWater(const Network& network, std::span<const double> node_quality, const Kinetics& kinetics,
                     ReactionTally& tally)
    : network_(&network), kinetics_(&kinetics), tally_(&tally), links_(network.links.size()) {
  constexpr double quarter_pi = 0.785398;  // rounded as in EPANET, for equal travel times
  for (Index index = 0; index < network.link_count(); ++index) {
    const Link& link = network.links[index];
    links_[index].is_pipe = network.hydraulics.corrected ? loopflow::is_pipe(link.type) : link.type == LinkType::pipe;
    if (!links_[index].is_pipe) continue;
    links_[index].parcels.push_back(
        {quarter_pi * link.length * (link.diameter * link.diameter), node_quality[link.to]});
  }
  network_changed();
}

void LinkWater::network_changed() {
  tolerance_ = network_->quality.tolerance;
  for (Index index = 0; index < network_->link_count(); ++index) {
    Conduit& conduit = links_[index];
    if (!conduit.is_pipe) continue;
    conduit.rates = kinetics_->pipe_rates(network_->links[index], conduit.flow);
    conduit.wall_reacts = conduit.rates.wall != 0;
  }
}

void LinkWater::set_flows(std::span<const float> flows, std::span<const PipeRates> rates) {
  for (std::size_t index = 0; index < links_.size(); ++index) {
    Conduit& conduit = links_[index];
    const float flow = std::abs(flows[index]);
    if (conduit.wall_reacts && flow != conduit.flow)
      conduit.rates = rates.empty() ? kinetics_->pipe_rates(network_->links[index], flow) : rates[index];
    conduit.flow = flow;
  }
}

void LinkWater::reverse(Index link) { std::reverse(links_[link].parcels.begin(), links_[link].parcels.end()); }

void LinkWater::blend(Parcel& newest, const Parcel& water) const {
  if (std::abs(newest.quality - water.quality) < tolerance_) {
    newest.absorb(water);
  } else {
    newest = water;
  }
}

void LinkWater::fill(Index link, double quality, double seconds) {
  std::vector<Parcel>& parcels = links_[link].parcels;
  const Parcel water{links_[link].flow * seconds, quality};
  if (!parcels.empty() && std::abs(parcels.back().quality - quality) < tolerance_) {
    parcels.back().absorb(water);
  } else {
    parcels.push_back(water);
  }
}

void LinkWater::limit_parcels(Conduit& conduit) {
  constexpr std::size_t many_parcels = 2048;
  if (conduit.parcels.size() > many_parcels && conduit.flow < stagnant_flow) join_slivers(conduit.parcels);
}

template <class React>
void LinkWater::convey(Conduit& conduit, const Passage& passage, int first_step, React react) {
  const std::size_t room = conduit.parcels.size() + passage.steps;
  if (work_.size() < room) work_.resize(2 * room);
  Conveyor conveyor(conduit.parcels, work_.data());
  const double volume = conduit.flow * passage.seconds;
  const double tolerance = tolerance_;
  const Passage given = passage;  // a copy, which writing to the outlet cannot change
  if (given.outlet == nullptr) {
    for (int step = first_step; step < given.steps; ++step) react(conveyor);
  } else if (given.delivered == nullptr) {
    for (int step = first_step; step < given.steps; ++step) {
      react(conveyor);
      conveyor.fill({volume, given.inlet[step]}, tolerance);
      given.outlet[step] += conveyor.drain(volume).mass * given.weight;
    }
  } else {
    for (int step = first_step; step < given.steps; ++step) {
      react(conveyor);
      const Contents taken = conveyor.drain(volume);
      given.outlet[step] += taken.mass * given.weight;
      given.delivered[step] += taken.volume;
      if (given.inlet != nullptr) conveyor.fill({volume, given.inlet[step]}, tolerance);
    }
  }
  conveyor.store(conduit.parcels);
  limit_parcels(conduit);
}

/// The commonest case: the link holds one parcel, which all that enters joins. Its volume stays the same, so each step
/// is one linear recurrence. Returns the number of steps for which that held.
int LinkWater::carry_single_parcel(Conduit& conduit, const Passage& passage, const LinearChange& change,
                                   Exposure& exposure) const {
  Parcel& parcel = conduit.parcels.front();
  const double volume = conduit.flow * passage.seconds;
  const double new_share = volume / (parcel.volume + volume);
  const double factor = change.factor;
  const double gain = change.gain;
  const double kept_factor = (1 - new_share) * factor;
  const double kept_gain = (1 - new_share) * gain;
  const double outlet_factor = volume * passage.weight;
  const double tolerance = tolerance_;
  const double* const inlet = passage.inlet;
  double* const outlet = passage.outlet;

  double quality = parcel.quality;
  double previous = quality;
  double sum = 0;
  const auto joins = [=](double own, int step) { return std::abs(own * factor + gain - inlet[step]) < tolerance; };
  const int steps = passage.steps;
  int step = 0;
  // Two steps at a time, so that the second need not wait for the first.
  for (; step + 1 < steps; step += 2) {
    const double added = inlet[step] * new_share + kept_gain;
    const double between = quality * kept_factor + added;
    if (!joins(quality, step) || !joins(between, step + 1)) break;
    sum += quality + (previous = between);
    quality = quality * (kept_factor * kept_factor) + (added * kept_factor + (inlet[step + 1] * new_share + kept_gain));
    outlet[step] += between * outlet_factor;
    outlet[step + 1] += quality * outlet_factor;
  }
  if (step < steps && joins(quality, step)) {
    sum += previous = quality;
    quality = quality * kept_factor + (inlet[step] * new_share + kept_gain);
    outlet[step++] += quality * outlet_factor;
  }
  parcel.quality = quality;
  exposure = {sum * parcel.volume, step * parcel.volume, {parcel.volume, previous * parcel.volume}};
  return step;
}

void LinkWater::carry_linear(Conduit& conduit, const Passage& passage, const LinearChange& change) {
  Exposure exposure;
  const int done = conduit.flushes_one_parcel(passage) ? carry_single_parcel(conduit, passage, change, exposure) : 0;
  if (done < passage.steps) {
    convey(conduit, passage, done, [&exposure, change, inverse_factor = 1 / change.factor](Conveyor& conveyor) {
      exposure.last = {conveyor.volume(), conveyor.mass()};
      exposure.mass_steps += conveyor.mass();
      exposure.volume_steps += conveyor.volume();
      conveyor.react(change, inverse_factor);
    });
  }
  tally_->add_linear(change, conduit.rates, passage.seconds, {exposure.volume_steps, exposure.mass_steps});
  const double rate = std::abs((conduit.rates.bulk + conduit.rates.wall) * exposure.last.mass);
  conduit.reaction_rate = rate > 0 && exposure.last.volume > 0 ? static_cast<float>(rate / exposure.last.volume) : 0;
}

template <class Change>
void LinkWater::carry_nonlinear(Conduit& conduit, const Passage& passage, Change change) {
  ReactionTally tally = *tally_;
  Contents changed;
  int step = 0;
  if (conduit.flushes_one_parcel(passage)) {
    Parcel parcel = conduit.parcels.front();
    const double volume = conduit.flow * passage.seconds;
    const double new_share = volume / (parcel.volume + volume);
    const double outlet_factor = volume * passage.weight;
    const double tolerance = tolerance_;
    for (; step < passage.steps; ++step) {
      Parcel reacted = parcel;
      ReactionTally counted = tally;
      const double difference = change(reacted, counted);
      const double inlet = passage.inlet[step];
      if (!(std::abs(reacted.quality - inlet) < tolerance)) break;
      tally = counted;
      changed = {parcel.volume, std::abs(difference) * parcel.volume};
      parcel.quality = reacted.quality * (1 - new_share) + inlet * new_share;
      passage.outlet[step] += parcel.quality * outlet_factor;
    }
    conduit.parcels.front() = parcel;
  }
  if (step < passage.steps) {
    convey(conduit, passage, step, [&](Conveyor& conveyor) {
      changed = {conveyor.volume(), conveyor.react_each(change, tally)};
    });
  }
  *tally_ = tally;
  conduit.note_change(changed, passage.seconds);
}

void LinkWater::carry(Index link, const Passage& passage) {
  Conduit& conduit = links_[link];
  if (!conduit.is_pipe) {
    if (passage.outlet != nullptr) carry_linear(conduit, passage, {});
  } else if (const std::optional<LinearChange> change = kinetics_->linear_change(conduit.rates, passage.seconds)) {
    carry_linear(conduit, passage, *change);
  } else {
    kinetics_->with_change(conduit.rates, passage.seconds, [&](auto each) { carry_nonlinear(conduit, passage, each); });
  }
}

}  // namespace loopflow
