#include "engine/quality/transport.hpp"

#include <algorithm>

#include "engine/quality/dosing.hpp"

namespace loopflow {
namespace {

std::vector<double> initial_node_qualities(const Network& network) {
  std::vector<double> qualities(network.nodes.size());
  if (network.quality.kind != QualityKind::trace) {
    for (Index node = 0; node < network.node_count(); ++node) qualities[node] = network.nodes[node].initial_quality;
  } else if (network.quality.trace_node != no_index) {
    qualities[network.quality.trace_node] = traced_percent;
  }
  return qualities;
}

}  // namespace

Transport::Transport(const Network& network)
    : network_(&network),
      directions_(network_graph(network)),
      kinetics_(network),
      quality_(initial_node_qualities(network)),
      links_(network, quality_, kinetics_, tally_),
      tanks_(network.node_count() - network.junction_count),
      plan_(directions_),
      still_(network, directions_, plan_, links_, kinetics_),
      watch_(network, kinetics_, findings_),
      flow_(network.links.size()),
      demand_(network.nodes.size()),
      statuses_(network.links.size(), LinkStatus::open),
      has_own_water_(network.nodes.size()) {
  for (std::size_t i = 0; i < tanks_.size(); ++i) {
    const Node& node = network.nodes[network.junction_count + i];
    if (node.tank) tanks_[i].emplace(network, node);
  }
  find_sources();
  const MassBalance at_start = mass_balance();
  balance_.initial = at_start.stored;
  balance_.segments = -at_start.segments;
  blank_ = network.quality.kind == QualityKind::chemical &&
           std::all_of(quality_.begin(), quality_.end(), [](double quality) { return quality == 0; });
}

void Transport::find_sources() {
  const QualityOptions& options = network_->quality;
  is_plain_.assign(quality_.size(), false);
  source_nodes_.clear();
  for (Index node = 0; node < network_->node_count(); ++node) {
    const bool doses = options.kind == QualityKind::chemical && network_->nodes[node].source;
    const bool is_traced = options.kind == QualityKind::trace && node == options.trace_node;
    if (doses) source_nodes_.push_back(node);
    is_plain_[node] = network_->is_junction(node) && !doses && !is_traced;
  }
}

void Transport::read_network() {
  kinetics_ = Kinetics(*network_);
  links_.network_changed();
  for (std::size_t i = 0; i < tanks_.size(); ++i) {
    const Node& node = network_->nodes[network_->junction_count + i];
    if (tanks_[i] && node.tank) tanks_[i]->network_changed(*network_, node);
  }
  find_sources();
  network_is_stale_ = has_hops_ = false;
}

void Transport::set_hydraulics(const HydraulicSnapshot& hydraulics) {
  flow_ = hydraulics.flow;
  demand_ = hydraulics.outflow;
  statuses_ = hydraulics.status;
  prepared_.is_made = false;
  flows_are_stale_ = true;
}

void Transport::follow_flows() {
  for (Index link = 0, count = graph().edge_count(); link < count; ++link) {
    const Course course = course_of(flow_[link]);
    if (course == directions_.course(link)) continue;
    if (!is_steady(course)) still_.note_stop(link, quality_);
    // As in EPANET, the parcels keep their order if the flow stops before it turns.
    if (is_steady(course) && is_steady(directions_.course(link))) links_.reverse(link);
    directions_.set_course(link, course);
    if (!is_steady(course)) continue;
    has_flowed_ = true;
    has_own_water_[graph().edge(link).from] = has_own_water_[graph().edge(link).to] = 1;
  }
  const bool is_prepared = std::exchange(prepared_.is_made, false);
  links_.set_flows(flow_, is_prepared ? prepared_.rates : std::span<const PipeRates>());
  const bool has_turned = directions_.update();
  if (has_turned && is_prepared) plan_.swap(prepared_.itinerary);
  if (has_turned && !is_prepared) plan_.rebuild();
  for (const auto& [node, quality] : still_.take_arrivals(quality_)) {
    if (is_plain_[node] && is_still(node)) quality_[node] = quality;
  }
  flows_are_stale_ = has_hops_ = false;
}

bool Transport::stays_blank() const {
  return !kinetics_.reacts_from_nothing() &&
         std::all_of(source_nodes_.begin(), source_nodes_.end(), [this](Index node) {
           return Dose::strength(*network_, network_->nodes[node], pattern_time_) == 0;
         });
}

void Transport::advance(Seconds start, Seconds duration) {
  if (network_is_stale_) read_network();
  pattern_time_ = start;
  blank_ = blank_ && stays_blank();
  if (flows_are_stale_ && !blank_) follow_flows();
  watch_.before_step(start, quality_);

  const Seconds step = std::max<Seconds>(network_->times.quality_step, 1);
  // A very large network gets shorter batches, to bound the memory for its series.
  constexpr Seconds most_series_values = 4 << 20;
  const Seconds longest = std::clamp<Seconds>(most_series_values / (plan_.slot_count() + 1), 2, longest_batch);
  for (Seconds left = duration; left > 0;) {
    const Seconds seconds = std::min(step, left);
    const Steps steps{0, static_cast<int>(std::min(longest, left / seconds)), static_cast<double>(seconds)};
    if (blank_) {
      move_tank_volumes(steps);
    } else if (has_flowed_) {
      route(steps);
    } else {
      react_in_place(steps);
    }
    left -= steps.count * seconds;
  }

  if (!blank_) watch_.after_step(start, duration, flow_, quality_);
  balance_.reacted += tally_.lost;
  if (start + duration >= network_->times.report_start) {
    totals_ = {totals_.bulk + tally_.bulk, totals_.wall + tally_.wall, totals_.tank + tally_.tank,
               totals_.source + dosed_mass_};
  }
  tally_ = {};
  dosed_mass_ = 0;
}

double Transport::link_flow_at(Index node, bool inward) const {
  double sum = 0;
  for (const Graph::Step& step : graph().steps(node)) {
    const double flow = flow_[step.arc.edge()];
    if (runs_toward_source_of(step.arc, course_of(flow)) == inward) sum += std::abs(flow);
  }
  return sum;
}

/// While the network is blank, each pipe stays one parcel of its own volume, and this is all that changes.
void Transport::move_tank_volumes(const Steps& steps) {
  for (std::size_t i = 0; i < tanks_.size(); ++i) {
    if (!tanks_[i]) continue;
    const auto node = static_cast<Index>(network_->junction_count + i);
    const double seconds = steps.count * steps.seconds;
    tanks_[i]->exchange({link_flow_at(node, true) * seconds, 0}, link_flow_at(node, false) * seconds);
  }
}

/// As in EPANET, the nodes keep their initial quality until water first moves somewhere, though the water reacts.
void Transport::react_in_place(const Steps& steps) {
  for (Index link = 0; link < graph().edge_count(); ++link) {
    links_.carry(link, {.steps = steps.count, .seconds = steps.seconds});
  }
  for (Index node = network_->junction_count; node < network_->node_count(); ++node) {
    for (int step = 0; step < steps.count; ++step) react_in_tank(node, steps.seconds);
  }
}

void Transport::react_in_tank(Index node, double seconds) {
  std::optional<TankWater>& water = tanks_[node - network_->junction_count];
  const Boxed<Tank>& tank = network_->nodes[node].tank;
  if (water && tank) kinetics_.react_in_tank(water->parcels(), tank->bulk_coefficient, seconds, tally_);
}

double Transport::link_quality(Index link) const {
  const std::span<const Parcel> parcels = links_.parcels(link);
  if (parcels.size() == 1) return parcels.front().quality;
  const Contents contents = total_of(parcels);
  if (contents.volume > 0) return contents.mass / contents.volume;
  return (quality_[graph().edge(link).from] + quality_[graph().edge(link).to]) / 2;
}

void Transport::report_links(double unit, std::span<float> qualities, std::span<float> reaction_rates) const {
  constexpr Index lead = 16;  // links
  for (Index link = 0; link < std::ssize(qualities); ++link) {
    if (link + lead < std::ssize(qualities)) links_.prefetch_parcels(link + lead);
    qualities[link] = static_cast<float>(link_quality(link) * unit);
    reaction_rates[link] = static_cast<float>(reaction_rate(link) * unit);
  }
}

std::vector<Finding> Transport::findings(Seconds now) const {
  std::vector<Finding> found = findings_.findings();
  for (std::size_t i = 0; i < tanks_.size() && !blank_; ++i) {
    if (!tanks_[i] || !tanks_[i]->spills_unlike_epanet()) continue;
    found.push_back({Topic::layered_tank, now, static_cast<Index>(network_->junction_count + i), true});
  }
  return found;
}

double Transport::source_mass(Index node) const {
  const auto found = source_mass_.find(node);
  return found == source_mass_.end() ? 0 : found->second;
}

MassBalance Transport::mass_balance() const {
  MassBalance balance = balance_;
  for (Index link = 0; link < graph().edge_count(); ++link) {
    balance.stored += total_of(links_.parcels(link)).mass;
    balance.segments += std::ssize(links_.parcels(link));
  }
  for (const std::optional<TankWater>& tank : tanks_) {
    if (!tank) continue;
    balance.stored += total_of(tank->parcels()).mass;
    balance.outflow += tank->spilled_mass();
    balance.segments += tank->layers_made();
  }
  return balance;
}

}  // namespace loopflow
