#pragma once

// The head loss of any link, given its status and setting.

#include <vector>

#include "engine/laws/conduit.hpp"
#include "engine/laws/pump.hpp"
#include "engine/model/state.hpp"

namespace loopflow {

/// A PRV, PSV or FCV that follows a setting: it holds a head or a flow while active.
constexpr bool is_regulator(LinkType type, double setting) {
  return (type == LinkType::prv || type == LinkType::psv || type == LinkType::fcv) && setting != no_setting;
}

/// A PRV or PSV that follows a setting, whatever its status.
constexpr bool regulates_pressure(LinkType type, double setting) {
  return type != LinkType::fcv && is_regulator(type, setting);
}

/// An active PRV or PSV. It has no head loss law: it passes whatever flow keeps `held_node` at `held_head`.
constexpr bool holds_pressure(LinkType type, LinkStatus status, double setting) {
  return regulates_pressure(type, setting) && status == LinkStatus::active;
}

inline Index held_node(const Link& valve) { return valve.type == LinkType::prv ? valve.to : valve.from; }

inline double held_head(const Network& network, const Link& valve, double setting) {
  return network.nodes[held_node(valve)].elevation + setting;
}

/// What one link's loss depends on, worked out once.
class LinkLaw {
 public:
  /// Throws error 226 or 227 for a pump without a usable curve.
  LinkLaw(const Network& network, Index link);

  /// Head at `from` less head at `to`. For a valve that `holds_pressure`, the loss it would have fully open.
  Loss loss(LinkStatus status, double setting, double flow) const;
  Loss loss(const HydraulicState& state) const {
    return loss(state.status[link_], state.setting[link_], state.flow[link_]);
  }

  Index link() const { return link_; }
  /// Of a pipe, or of a fully open valve.
  const Conduit& conduit() const { return conduit_; }
  const PumpLaw& pump() const { return pump_; }

 private:
  Loss valve_loss(const Link& valve, LinkStatus status, double setting, double flow) const;

  const Network* network_;
  Index link_;
  Conduit conduit_;
  PumpLaw pump_;
};

/// The law of every link, in the network's order.
std::vector<LinkLaw> link_laws(const Network& network);

}  // namespace loopflow
