#include "engine/model/state.hpp"

namespace loopflow {

HydraulicState::HydraulicState(const Network& network)
    : head(network.nodes.size()),
      outflow(head.size()),
      delivered_demand(head.size()),
      emitter_flow(head.size()),
      leakage_flow(head.size()),
      full_demand(head.size()),
      volume(network.node_count() - network.junction_count),
      flow(network.links.size()),
      status(flow.size(), LinkStatus::open),
      setting(flow.size(), no_setting) {}

}  // namespace loopflow
