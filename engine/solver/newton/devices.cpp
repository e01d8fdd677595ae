#include "engine/solver/newton/devices.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace loopflow {

Devices::Devices(const Network& network, const Layout& layout) : network_(&network) {
  devices_.reserve(layout.devices.size());
  for (const Index link : layout.devices) {
    const Link& data = network.links[link];
    const auto branch = static_cast<Index>(devices_.size());
    devices_.push_back({LinkLaw(network, link), {data.from, data.to}, layout.grounded.graph.edge(branch), data.type});
    if (data.type != LinkType::prv && data.type != LinkType::psv) continue;
    PressureValve& valve = valves_.emplace_back(PressureValve{.device = branch});
    for (const Graph::Step& step : layout.links.steps(held_node(data))) {
      if (step.arc.edge() != link) valve.neighbours.push_back(step.arc);
    }
  }
  if (!valves_.empty()) find_zones(layout);
}

void Devices::find_zones(const Layout& layout) {
  const Graph& graph = layout.grounded.graph;
  DisjointSets joined(graph.vertex_count());
  for (Index branch = 0; branch < graph.edge_count(); ++branch) {
    const bool may_leave =
        branch < layout.first_hold ? devices_[branch].type == LinkType::prv : branch < layout.first_outflow;
    if (!may_leave) joined.join(graph.edge(branch).from, graph.edge(branch).to);
  }
  std::vector<Index> zone_of(graph.vertex_count(), no_index);
  zone_of[GroundedGraph::ground] = 0;
  Index count = 1;
  const auto zone_at = [&](Index vertex) {
    Index& zone = zone_of[joined.find(vertex)];
    if (zone == no_index) zone = count++;
    return zone;
  };
  for (PressureValve& valve : valves_) {
    valve.zones = {zone_at(devices_[valve.device].vertices.from), zone_at(devices_[valve.device].vertices.to)};
  }
  zones_ = DisjointSets(count);

  std::vector<Edge> between_zones;
  between_zones.reserve(valves_.size());
  for (const PressureValve& valve : valves_) between_zones.push_back(valve.zones);
  const Graph cascade(count, std::move(between_zones));
  std::vector<Index> supplied{0};
  std::vector<char> is_supplied(count);
  is_supplied[0] = 1;
  for (std::size_t next = 0; next < supplied.size(); ++next) {
    for (const Graph::Step& step : cascade.steps(supplied[next])) {
      if (!step.arc.reversed() && std::exchange(is_supplied[step.target], 1) == 0) supplied.push_back(step.target);
    }
  }
  is_always_supplied_ = std::ssize(supplied) == count;
}

bool Devices::update_link(Index link) {
  const auto found = std::partition_point(devices_.begin(), devices_.end(),
                                          [&](const Device& device) { return device.law.link() < link; });
  const bool was_thin = is_hair_thin(found->law.conduit());
  found->law = LinkLaw(*network_, link);
  return was_thin == is_hair_thin(found->law.conduit());
}

bool Devices::is_holding(const Device& device, const HydraulicState& state) {
  return holds_pressure(device.type, state.status[device.law.link()], state.setting[device.law.link()]);
}

Index Devices::unsupplied_valve(const HydraulicState& state) {
  if (is_always_supplied_) return no_index;
  zones_.reset();
  for (const PressureValve& valve : valves_) {
    const Device& device = devices_[valve.device];
    zones_.join(is_holding(device, state) ? 0 : valve.zones.from, valve.zones.to);
  }
  for (const PressureValve& valve : valves_) {
    const Device& device = devices_[valve.device];
    if (is_holding(device, state) && zones_.find(valve.zones.from) != 0) return device.law.link();
  }
  return no_index;
}

double Devices::drawn_at_held_node(const PressureValve& valve, const HydraulicState& state,
                                   const PlainLinks& plain) const {
  const Index node = held_node(network_->links[devices_[valve.device].law.link()]);
  double drawn = state.delivered_demand[node] + state.emitter_flow[node] + state.leakage_flow[node];
  for (const Arc arc : valve.neighbours) {
    drawn += arc.sign() * (plain.contains(arc.edge()) ? plain.flow(arc.edge()) : state.flow[arc.edge()]);
  }
  return drawn;
}

void Devices::linearise(const HydraulicState& state, const PlainLinks& plain, Linearisation& problem) {
  Index branch = 0;
  for (const Device& device : devices_) {
    const Index link = device.law.link();
    // A stiff link is described from the flow at which it has no loss, which keeps large terms out of the sums.
    if (is_closed(state.status[link])) {
      problem.set(branch++, 0, 0, closed_gradient);
    } else if (state.is_throttled(link)) {
      problem.set(branch++, state.throttled_flow[link], 0, closed_gradient);
    } else if (device.type == LinkType::fcv && state.status[link] == LinkStatus::active) {
      problem.set(branch++, state.setting[link], 0, closed_gradient);
    } else {
      const Loss loss = device.law.loss(state);
      problem.set(branch++, state.flow[link], loss.head, loss.gradient);
    }
  }
  for (const PressureValve& valve : valves_) {
    Device& device = devices_[valve.device];
    if (!is_holding(device, state)) {
      problem.set(branch++, 0, 0, removed_gradient);
      continue;
    }
    const Index link = device.law.link();
    const bool reduces = device.type == LinkType::prv;
    device.balancing_flow = (reduces ? 1 : -1) * drawn_at_held_node(valve, state, plain);
    // EPANET leaves a PSV the trickle of a closed link, so that the heads behind it stay defined.
    problem.set(valve.device, std::max(device.balancing_flow, 0.0), 0, reduces ? removed_gradient : closed_gradient);
    problem.set(branch++, 0, held_head(*network_, network_->links[link], state.setting[link]), 1 / closed_gradient);
  }
}

void Devices::take_step(const Step& step, double relaxation, HydraulicState& state, FlowSums& sums) {
  Index branch = 0;
  for (Device& device : devices_) {
    double& flow = state.flow[device.law.link()];
    const double target = is_holding(device, state) ? device.balancing_flow : step.flow[branch];
    device.change = relaxation * (target - flow);
    // The law of a constant-power pump has a pole at zero flow, which a step must not cross. A step to exactly zero,
    // as against a shut valve, must not count as crossing it because of how it was rounded.
    if (device.law.pump().shape == PumpShape::constant_power && flow + device.change < 0) {
      constexpr double rounding = 1e-10;  // ft3/s
      device.change = flow + device.change < -rounding ? -flow / 2 : -flow;
    }
    flow += device.change;
    sums.flow += std::abs(flow);
    sums.change += std::abs(device.change);
    ++branch;
  }
}

void Devices::measure(const HydraulicState& state, Imbalance& imbalance) const {
  for (const Device& device : devices_) {
    const Index link = device.law.link();
    if (std::abs(device.change) > imbalance.flow_change) {
      imbalance.flow_change = std::abs(device.change);
      imbalance.flow_link = link;
    }
    if (!is_regulator(device.type, state.setting[link])) measure_head_error(device, state, imbalance);
  }
}

void Devices::measure_gross_error(const HydraulicState& state, Imbalance& imbalance) const {
  for (const Device& device : devices_) {
    const Index link = device.law.link();
    const bool regulates = is_regulator(device.type, state.setting[link]) && state.status[link] == LinkStatus::active;
    if (regulates || is_hair_thin(device.law.conduit()) || device.law.pump().shape == PumpShape::constant_power)
      continue;
    measure_head_error(device, state, imbalance);
  }
}

void Devices::measure_head_error(const Device& device, const HydraulicState& state, Imbalance& imbalance) {
  const Index link = device.law.link();
  if (is_closed(state.status[link]) || state.is_throttled(link)) return;
  const double error =
      std::abs(state.head[device.nodes.from] - state.head[device.nodes.to] - device.law.loss(state).head);
  if (error > imbalance.head_error) {
    imbalance.head_error = error;
    imbalance.head_link = link;
  }
}

}  // namespace loopflow
