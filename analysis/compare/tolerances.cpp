#include "analysis/compare/tolerances.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/topology/graph.hpp"
#include "io/results/result_set.hpp"

namespace loopflow {
namespace {

constexpr double meaningless = std::numeric_limits<double>::infinity();

}  // namespace

double default_flow_tolerance(const Network& network, double largest_flow) {
  constexpr double share_of_largest = 1e-4;
  // Ft3/s. EPANET's flows are head differences times up to 1e7, so it leaves this much noise in a network at rest.
  constexpr double noise = 1e-5;
  return std::max(share_of_largest * largest_flow, noise * Units(network).flow);
}

PeriodTolerances::PeriodTolerances(const Network& network, const Tolerances& tolerances, double flow)
    : network_(&network), units_(network), tolerances_(tolerances), flow_(flow), cut_off_(network.nodes.size()) {}

void PeriodTolerances::set_periods(const Period& complete, const Period& other) {
  complete_ = &complete;
  other_ = &other;
  const Index ground = network_->node_count();
  DisjointSets zones(ground + 1);
  for (Index node = network_->junction_count; node < ground; ++node) zones.join(node, ground);
  for (Index i = 0; i < network_->link_count(); ++i) {
    if (!is_closed_in_both(i)) zones.join(network_->links[i].from, network_->links[i].to);
  }
  for (Index node = 0; node < ground; ++node) cut_off_[node] = zones.find(node) != zones.find(ground);
}

/// A run that lists no status is taken to agree.
bool PeriodTolerances::is_closed_in_both(Index link) const {
  constexpr auto closed = static_cast<float>(LinkStatus::closed);
  return (*complete_)[Field::status][link] == closed && !((*other_)[Field::status][link] > closed);
}

double PeriodTolerances::size_of(Field field, Index element) const {
  const float value = (*complete_)[field][element];
  return std::isfinite(value) ? std::abs(value) : 0;
}

double PeriodTolerances::of_head(Index node) const {
  constexpr double share_of_relative = 0.01;
  return cut_off_[node] ? meaningless
                        : tolerances_.head + share_of_relative * tolerances_.relative * size_of(Field::head, node);
}

double PeriodTolerances::of_flow(Field field, Index element) const {
  return flow_ + tolerances_.relative * size_of(field, element);
}

double PeriodTolerances::of_setting(Index link) const {
  // A stopped pump has a speed of 0 in version 2.3, and the speed that it would start with in earlier ones.
  if (!is_pipe(network_->links[link].type) && is_closed_in_both(link)) return meaningless;
  // Settings are inputs, so only conversions of units can move them.
  constexpr double share = 1e-5;
  return share * size_of(Field::setting, link);
}

double PeriodTolerances::of_link_value(Field field, Index index) const {
  const Link& link = network_->links[index];
  const double flow = of_flow(Field::flow, index);
  if (field == Field::velocity) {
    return link.diameter > 0 ? flow / units_.flow / circle_area(link.diameter) * units_.length : 0;
  }
  const bool idle = size_of(Field::flow, index) <= flow;
  // Whether a link that carries nothing is called open or closed is decided by rounding.
  if (field == Field::status) return idle && !(std::abs((*other_)[Field::flow][index]) > flow) ? 1 : 0;

  const double heads = of_head(link.from) + of_head(link.to);
  const double head_loss = is_pipe(link.type) ? 1000 * heads / (link.length * units_.length) : heads;
  if (field == Field::head_loss) return head_loss;
  // A friction factor is a head loss over a flow squared.
  if (idle || size_of(Field::head_loss, index) <= head_loss) return meaningless;
  return size_of(field, index) *
         (head_loss / size_of(Field::head_loss, index) + 2 * flow / size_of(Field::flow, index));
}

double PeriodTolerances::of(Field field, Index element) const {
  switch (field) {
    case Field::demand:
    case Field::flow: return of_flow(field, element);
    case Field::head: return of_head(element);
    case Field::pressure: return of_head(element) * units_.pressure / units_.length;
    case Field::setting: return of_setting(element);
    case Field::quality:
    case Field::link_quality:
    case Field::reaction: return tolerances_.quality + tolerances_.quality_relative * size_of(field, element);
    default: return of_link_value(field, element);
  }
}

}  // namespace loopflow
