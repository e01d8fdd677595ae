#include "engine/quality/quality_watch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/model/geometry.hpp"
#include "engine/quality/dosing.hpp"

namespace loopflow {

QualityWatch::QualityWatch(const Network& network, const Kinetics& kinetics, FindingLog& findings)
    : network_(&network), kinetics_(&kinetics), findings_(&findings) {
  for (Index link = 0; link < network.link_count(); ++link) {
    if (network.links[link].type == LinkType::check_valve_pipe) check_valves_.push_back({link});
  }
}

void QualityWatch::before_step(Seconds time, std::span<const double> qualities) {
  if (!std::exchange(started_, true)) {
    for (CheckValve& valve : check_valves_) valve.held = qualities[network_->links[valve.link].to];
  }
  // EPANET raises a concentration of zero to a negative power.
  const QualityOptions& options = network_->quality;
  const auto is_fraction = [](double order) { return order > 0 && order < 1; };
  if (options.kind != QualityKind::chemical || findings_->has(Topic::fractional_order, no_index)) return;
  const auto fails_in_pipe = [&](const Link& link) { return link.type == LinkType::pipe && qualities[link.to] == 0; };
  bool fails =
      is_fraction(options.bulk_order) && std::any_of(network_->links.begin(), network_->links.end(), fails_in_pipe);
  for (Index node = network_->junction_count; node < network_->node_count(); ++node) {
    fails = fails || (is_fraction(options.tank_order) && network_->nodes[node].tank && qualities[node] == 0);
  }
  if (fails && kinetics_->is_reactive()) findings_->add({Topic::fractional_order, time, no_index, true});
}

void QualityWatch::after_step(Seconds start, Seconds duration, std::span<const float> flows,
                              std::span<const double> qualities) {
  const double tolerance = network_->quality.tolerance;
  std::erase_if(check_valves_, [&](CheckValve& valve) {
    const Link& pipe = network_->links[valve.link];
    const double flow = flows[valve.link];
    if (flow < stagnant_flow) return false;
    const double travel = circle_area(pipe.diameter) * pipe.length / flow;
    Parcel water{0, qualities[pipe.from]};
    // The delay of a changing quality, as a share of this step, and the reaction on the way.
    const double lag = std::abs(water.quality - std::exchange(valve.held, water.quality)) *
                       std::min(travel / static_cast<double>(duration), 1.0);
    ReactionTally ignored;
    const double reaction =
        std::abs(kinetics_->react_in_pipe(water, kinetics_->pipe_rates(pipe, flow), travel, ignored));
    constexpr double plain_share = 0.01;
    if (std::max(lag, reaction) <= std::max(tolerance, plain_share * water.quality)) return false;
    findings_->add({Topic::check_valve_volume, start, valve.link, network_->hydraulics.corrected});
    return true;
  });
}

}  // namespace loopflow
