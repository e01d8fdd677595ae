#pragma once

#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

constexpr double not_throttled = 1e30;

/// A tank's head during a step, as it follows from the tank's own inflow: `head` + `gradient` * inflow.
struct StorageLaw {
  double head = 0;
  double gradient = 0;  ///< ft per ft3/s
};

/// The hydraulics of a network at one time, in ft and ft3/s, indexed as the network's nodes and links are.
struct HydraulicState {
  HydraulicState() = default;
  /// All zero, with every link open.
  explicit HydraulicState(const Network& network);

  Seconds time = 0;

  std::vector<double> head;
  /// All that leaves the network at a node: at a junction the sum of the three below, at a tank its net inflow.
  std::vector<double> outflow;
  std::vector<double> delivered_demand;
  std::vector<double> emitter_flow;
  std::vector<double> leakage_flow;
  /// What consumers ask for.
  std::vector<double> full_demand;
  /// Ft3 in each tank, indexed by node less the junction count.
  std::vector<double> volume;

  /// A closed link keeps the trickle that the solver gives it; see `reported_flow`.
  std::vector<double> flow;
  std::vector<LinkStatus> status;
  /// As Link::initial_setting, or `no_setting`. Unused for pipes and GPVs.
  std::vector<double> setting;

  /// The flow to which a float valve holds each link, or `not_throttled`. Empty until the tanks are given float valves,
  /// which then take over from the rules for a full or empty tank.
  std::vector<double> throttled_flow;
  /// Indexed as `volume`. Empty while tanks are fixed heads; otherwise a solver finds their heads too.
  std::vector<StorageLaw> storage_law;

  bool has_storage_laws() const { return !storage_law.empty(); }
  bool has_float_valves() const { return !throttled_flow.empty(); }
  bool is_throttled(Index link) const { return has_float_valves() && throttled_flow[link] != not_throttled; }
  double reported_flow(Index link) const { return is_closed(status[link]) ? 0 : flow[link]; }
};

/// The head at a link's start less that at its end.
inline double head_across(const Network& network, const HydraulicState& state, Index link) {
  return state.head[network.links[link].from] - state.head[network.links[link].to];
}

/// Adds a link's flow to the outflow of the tanks and reservoirs at its ends.
inline void add_to_storage(const Network& network, Index link, HydraulicState& state) {
  const Link& data = network.links[link];
  if (!network.is_junction(data.from)) state.outflow[data.from] -= state.reported_flow(link);
  if (!network.is_junction(data.to)) state.outflow[data.to] += state.reported_flow(link);
}

}  // namespace loopflow
