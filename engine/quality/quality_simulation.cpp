#include "engine/quality/quality_simulation.hpp"

#include <algorithm>

#include "engine/quality/transport.hpp"

namespace loopflow {

QualitySimulation::QualitySimulation(const Network& network, bool enabled) {
  if (enabled && network.quality.kind != QualityKind::none) transport_ = std::make_unique<Transport>(network);
  for (Index node = 0; node < network.node_count() && !transport_; ++node) {
    if (network.nodes[node].initial_quality == 0) continue;
    starting_quality_.resize(node);
    starting_quality_.push_back(network.nodes[node].initial_quality);
  }
}

QualitySimulation::~QualitySimulation() = default;

void QualitySimulation::set_hydraulics(const HydraulicSnapshot& hydraulics) {
  if (transport_) transport_->set_hydraulics(hydraulics);
}

void QualitySimulation::take(FlowPreparation& preparation) {
  if (transport_) transport_->take(preparation);
}

void QualitySimulation::advance(Seconds duration) {
  if (transport_) transport_->advance(time_, duration);
  time_ += duration;
}

void QualitySimulation::network_changed() {
  if (transport_) transport_->network_changed();
}

double QualitySimulation::node_quality(Index node) const {
  if (transport_) return transport_->node_quality(node);
  return node < std::ssize(starting_quality_) ? starting_quality_[node] : 0;
}

double QualitySimulation::link_quality(Index link) const { return transport_ ? transport_->link_quality(link) : 0; }

double QualitySimulation::reaction_rate(Index link) const { return transport_ ? transport_->reaction_rate(link) : 0; }

void QualitySimulation::report(double unit, std::span<float> nodes, std::span<float> links,
                               std::span<float> reaction_rates) const {
  for (Index node = 0; node < std::ssize(nodes); ++node) nodes[node] = static_cast<float>(node_quality(node) * unit);
  if (!transport_ || transport_->is_blank()) {
    std::fill(links.begin(), links.end(), 0.0F);
    std::fill(reaction_rates.begin(), reaction_rates.end(), 0.0F);
  } else {
    transport_->report_links(unit, links, reaction_rates);
  }
}

double QualitySimulation::source_mass(Index node) const { return transport_ ? transport_->source_mass(node) : 0; }

MassBalance QualitySimulation::mass_balance() const { return transport_ ? transport_->mass_balance() : MassBalance{}; }

std::vector<Finding> QualitySimulation::findings() const {
  return transport_ ? transport_->findings(time_) : std::vector<Finding>{};
}

ReactionTotals QualitySimulation::reaction_totals() const {
  return transport_ ? transport_->reaction_totals() : ReactionTotals{};
}

}  // namespace loopflow
