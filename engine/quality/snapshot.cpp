#include "engine/quality/snapshot.hpp"

#include <algorithm>

#include "engine/model/geometry.hpp"

namespace loopflow {

HydraulicSnapshot::HydraulicSnapshot(const Network& network)
    : outflow(network.nodes.size()),
      head(outflow.size()),
      flow(network.links.size()),
      status(flow.size(), LinkStatus::open),
      setting(flow.size()) {
  for (Index index = 0; index < network.link_count(); ++index) {
    const Link& link = network.links[index];
    if (is_pipe(link.type)) {
      setting[index] = static_cast<float>(link.roughness);
    } else if (link.type == LinkType::gpv) {
      setting[index] = static_cast<float>(link.curve + 1);
    } else {
      adjustable_links_.push_back(index);
    }
  }
}

void HydraulicSnapshot::capture(const HydraulicState& state) {
  time = state.time;
  std::copy(state.outflow.begin(), state.outflow.end(), outflow.begin());
  std::copy(state.head.begin(), state.head.end(), head.begin());
  status = state.status;
  std::copy(state.flow.begin(), state.flow.end(), flow.begin());
  std::transform(flow.begin(), flow.end(), status.begin(), flow.begin(),
                 [](float solved, LinkStatus now) { return is_closed(now) ? 0 : solved; });
  for (const Index link : adjustable_links_) setting[link] = static_cast<float>(state.setting[link]);
}

void HydraulicSnapshot::restore(const Network& network, HydraulicState& state) const {
  state.time = time;
  state.outflow.assign(outflow.begin(), outflow.end());
  state.head.assign(head.begin(), head.end());
  state.flow.assign(flow.begin(), flow.end());
  state.status = status;
  for (const Index link : adjustable_links_) state.setting[link] = setting[link];
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    if (!network.nodes[node].tank) continue;
    state.volume[node - network.junction_count] = tank_volume(network, network.nodes[node], head[node]);
  }
}

}  // namespace loopflow
