#include "engine/study/watch.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/study/scenarios.hpp"

namespace loopflow {

bool Watch::exists(const Network& network) const {
  if (quantity == WatchedQuantity::level) return network.nodes[element].type == NodeType::tank;
  if (quantity == WatchedQuantity::demand) return network.is_junction(element);
  if (quantity == WatchedQuantity::quality) return network.quality.kind != QualityKind::none;
  return quantity != WatchedQuantity::velocity || !network.links[element].pump;
}

double Watch::value(const Network& network, const Units& units, const HydraulicState& state, double quality) const {
  switch (quantity) {
    case WatchedQuantity::pressure: return (state.head[element] - network.nodes[element].elevation) * units.pressure;
    case WatchedQuantity::head: return state.head[element] * units.length;
    case WatchedQuantity::level: return (state.head[element] - network.nodes[element].elevation) * units.length;
    case WatchedQuantity::demand: return state.outflow[element] * units.flow;
    case WatchedQuantity::quality: return quality * units.quality;
    case WatchedQuantity::flow: return state.reported_flow(element) * units.flow;
    case WatchedQuantity::velocity:
      return std::abs(state.reported_flow(element)) / circle_area(network.links[element].diameter) * units.length;
    case WatchedQuantity::head_loss:
      return is_closed(state.status[element]) ? 0 : head_across(network, state, element) * units.length;
    case WatchedQuantity::status: break;
  }
  const LinkStatus status = state.status[element];
  return static_cast<int>(is_closed(status)              ? ScenarioStatus::closed
                          : status == LinkStatus::active ? ScenarioStatus::active
                                                         : ScenarioStatus::open);
}

bool watches_quality(const std::vector<Watch>& watches) {
  return std::ranges::count(watches, WatchedQuantity::quality, &Watch::quantity) > 0;
}

}  // namespace loopflow
