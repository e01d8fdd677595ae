#include "engine/quality/flow_preparer.hpp"

#include <cmath>

namespace loopflow {

FlowPreparer::FlowPreparer(const Network& network)
    : network_(&network), kinetics_(network), directions_(network_graph(network)), plan_(directions_) {
  for (Index link = 0; link < network.link_count() && network.quality.kind == QualityKind::chemical; ++link) {
    if (is_pipe(network.links[link].type) && network.links[link].wall_coefficient != 0) reacting_walls_.push_back(link);
  }
}

void FlowPreparer::prepare(std::span<const float> flows, FlowPreparation& preparation) {
  for (Index link = 0; link < std::ssize(flows); ++link) {
    const Course course = course_of(flows[link]);
    if (course != directions_.course(link)) directions_.set_course(link, course);
  }
  directions_.update();
  plan_.rebuild();
  plan_.swap(preparation.itinerary);
  if (!reacting_walls_.empty()) preparation.rates.resize(flows.size());
  for (const Index link : reacting_walls_)
    preparation.rates[link] = kinetics_.pipe_rates(network_->links[link], std::abs(flows[link]));
  preparation.is_made = true;
}

}  // namespace loopflow
