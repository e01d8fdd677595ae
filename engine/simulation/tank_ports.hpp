#pragma once

#include <span>
#include <vector>

#include "engine/model/state.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow {

/// The links at one tank, and the throttles that it puts on them. A throttle is a fixed flow to the solver.
class TankPorts {
 public:
  struct Port {
    Index link;
    /// 1 if a positive flow enters the tank, else -1.
    double inward;
  };

  /// `holders` has, for each link, the tank that throttles it. Of two tanks at its ends, that is the last to have done
  /// so. All tanks share it.
  TankPorts(const Network& network, const Graph& graph, Index tank, std::vector<Index>& holders);

  Index tank() const { return tank_; }
  std::span<const Port> all() const { return ports_; }
  /// The limit that the throttles guard: 1 for the top of the tank and -1 for the bottom.
  double side() const { return side_; }
  /// Releases every throttle.
  void set_side(double side, HydraulicState& state);

  bool holds(const Port& port) const { return (*holders_)[port.link] == tank_; }
  bool holds_any() const;
  /// The flow into a full tank, or out of an empty one.
  double towards(const Port& port, const HydraulicState& state) const {
    return side_ * port.inward * state.reported_flow(port.link);
  }
  /// Ft; negative where the throttle would have to pump.
  double head_held_back(const Port& port, const HydraulicState& state) const;
  /// Whether the level is at the limit, to the model's tolerance on heads.
  bool is_at_limit(const HydraulicState& state) const;

  /// `flow` is as in `towards`. The outflows of tanks and reservoirs follow at once.
  void throttle(const Port& port, double flow, HydraulicState& state);
  void release(const Port& port, HydraulicState& state);
  /// A fixed demand forces its flow through a throttle, as it does through a closed link. This takes that back out of
  /// the link's flow, since the tank gives no more.
  void impose_throttles(HydraulicState& state) const;

 private:
  double level_of(Index node, const HydraulicState& state) const;
  bool refuses(const Port& port, const HydraulicState& state) const;
  void set_flow(Index link, LinkStatus status, HydraulicState& state) const;

  const Network* network_;
  std::vector<Index>* holders_;
  Index tank_;
  std::vector<Port> ports_;
  double side_ = 0;
};

}  // namespace loopflow
