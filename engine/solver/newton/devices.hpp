#pragma once

#include <vector>

#include "engine/laws/link_law.hpp"
#include "engine/solver/newton/plain_links.hpp"

namespace loopflow {

/// The links that are branches by themselves: pumps, valves and whatever else can switch. Their flows live in the
/// state.
///
/// An active PRV or PSV leaves the network, and its hold ties the node that it controls to the set head. Its other end
/// sees the flow that would have balanced that node before the step, which keeps the matrix symmetric.
class Devices {
 public:
  Devices(const Network& network, const Layout& layout);

  /// Returns false if the link has become, or ceased to be, hair-thin.
  bool update_link(Index link);

  /// Whether a chain of PRVs leads from a fixed head to every PRV, so that none is ever unsupplied.
  bool is_always_supplied() const { return is_always_supplied_; }
  /// An active PRV upstream of which nothing fixes the head, if there is one.
  Index unsupplied_valve(const HydraulicState& state);
  void linearise(const HydraulicState& state, const PlainLinks& plain, Linearisation& problem);
  void take_step(const Step& step, double relaxation, HydraulicState& state, FlowSums& sums);
  /// Raises `imbalance` to the largest errors among these links.
  void measure(const HydraulicState& state, Imbalance& imbalance) const;
  /// The same for the head error alone, leaving out hair-thin pipes, and constant-power pumps, whose law has a pole.
  void measure_gross_error(const HydraulicState& state, Imbalance& imbalance) const;

 private:
  struct Device {
    LinkLaw law;
    Edge nodes;
    Edge vertices;
    LinkType type;
    double change = 0;
    /// While it holds a pressure, the flow that balances the held node.
    double balancing_flow = 0;
  };
  struct PressureValve {
    Index device;
    /// The parts into which PRVs cut the network, at its two ends; the ground's is 0.
    Edge zones;
    /// The other links at the held node, pointing away from it.
    std::vector<Arc> neighbours;
  };

  static bool is_holding(const Device& device, const HydraulicState& state);
  static void measure_head_error(const Device& device, const HydraulicState& state, Imbalance& imbalance);
  void find_zones(const Layout& layout);
  double drawn_at_held_node(const PressureValve& valve, const HydraulicState& state, const PlainLinks& plain) const;

  const Network* network_;
  std::vector<Device> devices_;
  std::vector<PressureValve> valves_;
  DisjointSets zones_;
  bool is_always_supplied_ = true;
};

}  // namespace loopflow
