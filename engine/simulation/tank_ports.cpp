#include "engine/simulation/tank_ports.hpp"

#include <algorithm>

#include "engine/laws/link_law.hpp"
#include "engine/simulation/operations.hpp"

namespace loopflow {

TankPorts::TankPorts(const Network& network, const Graph& graph, Index tank, std::vector<Index>& holders)
    : network_(&network), holders_(&holders), tank_(tank) {
  for (const Graph::Step& step : graph.steps(tank)) ports_.push_back({step.arc.edge(), step.arc.orient(-1)});
}

void TankPorts::set_side(double side, HydraulicState& state) {
  side_ = side;
  for (const Port& port : ports_) {
    if (holds(port)) release(port, state);
  }
}

bool TankPorts::holds_any() const {
  return std::any_of(ports_.begin(), ports_.end(), [this](const Port& port) { return holds(port); });
}

double TankPorts::head_held_back(const Port& port, const HydraulicState& state) const {
  constexpr double least_pumped = 0.01;  // ft3/s, clear of the pole in a constant-power pump's law
  const LinkLaw law(*network_, port.link);
  const double least = law.pump().shape == PumpShape::constant_power ? least_pumped : negligible_flow;
  const double direction = side_ * port.inward;
  const double flow = direction * std::max(direction * state.throttled_flow[port.link], least);
  const double open_loss = law.loss(LinkStatus::open, state.setting[port.link], flow).head;
  return direction * (head_across(*network_, state, port.link) - open_loss);
}

/// A node's head now, which for a tank in an implicit step is not its head in the solution.
double TankPorts::level_of(Index node, const HydraulicState& state) const {
  const bool has_law = state.has_storage_laws() && network_->nodes[node].tank;
  return has_law ? state.storage_law[node - network_->junction_count].head : state.head[node];
}

bool TankPorts::is_at_limit(const HydraulicState& state) const {
  const Tank& tank = *network_->nodes[tank_].tank;
  const double gap = side_ > 0 ? tank.max_head - level_of(tank_, state) : level_of(tank_, state) - tank.min_head;
  return gap <= network_->hydraulics.head_tolerance;
}

/// Whether the tank refuses the port's flow at this very moment, and not only later in the step. Only then does a port
/// without flow count as closed.
bool TankPorts::refuses(const Port& port, const HydraulicState& state) const {
  const Link& link = network_->links[port.link];
  const double drive = side_ * port.inward * (level_of(link.from, state) - level_of(link.to, state));
  const bool has_own_drive = link.type == LinkType::pump || link.type == LinkType::pbv;
  return is_at_limit(state) && (has_own_drive || drive >= -network_->hydraulics.head_tolerance);
}

void TankPorts::throttle(const Port& port, double flow, HydraulicState& state) {
  const bool stops = flow <= negligible_flow;
  (*holders_)[port.link] = tank_;
  state.throttled_flow[port.link] = stops ? 0 : side_ * port.inward * flow;
  const LinkStatus passing = network_->links[port.link].pump ? LinkStatus::open : LinkStatus::active;
  set_flow(port.link, stops && refuses(port, state) ? LinkStatus::temporarily_closed : passing, state);
}

void TankPorts::release(const Port& port, HydraulicState& state) {
  (*holders_)[port.link] = no_index;
  state.throttled_flow[port.link] = not_throttled;
  if (state.status[port.link] != LinkStatus::closed) change_status(*network_, port.link, LinkStatus::open, state);
}

void TankPorts::impose_throttles(HydraulicState& state) const {
  for (const Port& port : ports_) {
    if (holds(port) && !is_closed(state.status[port.link])) set_flow(port.link, state.status[port.link], state);
  }
}

/// Replaces a link's flow by its throttle's.
void TankPorts::set_flow(Index link, LinkStatus status, HydraulicState& state) const {
  state.flow[link] = -state.flow[link];
  add_to_storage(*network_, link, state);
  state.status[link] = status;
  state.flow[link] = state.throttled_flow[link];
  add_to_storage(*network_, link, state);
}

}  // namespace loopflow
