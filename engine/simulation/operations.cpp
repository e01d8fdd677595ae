#include "engine/simulation/operations.hpp"

#include <cmath>

#include "engine/laws/link_law.hpp"
#include "engine/model/geometry.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {

void initialise_nodes(const Network& network, HydraulicState& state) {
  for (Index node = 0; node < network.junction_count; ++node) {
    state.emitter_flow[node] = network.nodes[node].emitter > 0 ? first_emitter_flow : 0;
    state.delivered_demand[node] = state.leakage_flow[node] = 0;
  }
  for (Index node = network.junction_count; node < network.node_count(); ++node) {
    const Node& data = network.nodes[node];
    set_storage_head(network, node, data.tank ? data.tank->initial_head : data.elevation, state);
    state.outflow[node] = 0;
  }
}

void initialise_link(const Network& network, Index link, bool reset_flow, HydraulicState& state) {
  const Link& data = network.links[link];
  const bool follows_setting = data.type == LinkType::pump || data.initial_status == LinkStatus::active;
  state.status[link] = data.initial_status;
  state.setting[link] = has_setting(data.type) && follows_setting ? data.initial_setting : no_setting;
  double& flow = state.flow[link];
  if (is_closed(data.initial_status)) {
    flow = negligible_flow;
  } else if (reset_flow || std::abs(flow) <= negligible_flow) {
    // A velocity of 1 ft/s, or a pump's design flow.
    flow = data.type == LinkType::pump ? data.initial_setting * LinkLaw(network, link).pump().design_flow
                                       : circle_area(data.diameter);
  }
}

void change_status(const Network& network, Index link, LinkStatus status, HydraulicState& state) {
  const Link& data = network.links[link];
  if (data.pump && data.pump->head_curve == no_index && is_closed(state.status[link]) && status == LinkStatus::open) {
    state.flow[link] = LinkLaw(network, link).pump().design_flow;
  }
  state.status[link] = status;
}

void open_or_close(const Network& network, Index link, bool open, HydraulicState& state) {
  const LinkType type = network.links[link].type;
  state.setting[link] = type == LinkType::pump ? static_cast<double>(open) : no_setting;
  change_status(network, link, open ? LinkStatus::open : LinkStatus::closed, state);
}

void change_setting(const Network& network, Index link, double setting, HydraulicState& state) {
  const LinkType type = network.links[link].type;
  if (!has_setting(type)) return;
  const bool closed = is_closed(state.status[link]);
  if (type == LinkType::pump) {
    if (closed && setting > 0) change_status(network, link, LinkStatus::open, state);
    if (!closed && setting == 0) state.status[link] = LinkStatus::closed;
  } else if (type == LinkType::fcv) {
    state.status[link] = LinkStatus::active;
  } else if (closed && state.setting[link] == no_setting) {
    state.status[link] = LinkStatus::open;
  }
  state.setting[link] = setting;
}

void apply_speed_pattern(const Network& network, Index pump, HydraulicState& state) {
  const Index pattern = network.links[pump].pump->speed_pattern;
  if (pattern != no_index) change_setting(network, pump, network.pattern_factor(pattern, state.time), state);
}

}  // namespace loopflow
