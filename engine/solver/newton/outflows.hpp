#pragma once

#include <vector>

#include "engine/solver/newton/kernels.hpp"
#include "engine/solver/newton/layout.hpp"
#include "engine/solver/newton/step_system.hpp"

namespace loopflow {

/// For the change of an outflow.
inline void raise_flow_change(Imbalance& imbalance, double change, Index node) {
  if (change <= imbalance.flow_change) return;
  imbalance.flow_change = change;
  imbalance.flow_link = no_index;
  imbalance.flow_node = node;
}

/// Emitters, leaks, pressure-driven demands and storage, each a branch from its node to the ground. A demand's branch
/// carries the delivered less the full demand, since the full demand is drawn at the junction as a fixed one is.
class Outflows {
 public:
  Outflows(const Network& network, const Roles& roles, const Layout& layout);

  /// Whether every demand that depends on pressure has a branch.
  bool covers(const HydraulicState& state) const;
  void load_flows(HydraulicState& state);
  /// Returns false if the junction has no branch for one.
  bool set_emitter(Index junction, double coefficient);

  /// As in EPANET, each solve starts from full delivery. Float valves need several solves for a step, so with them it
  /// starts from the shares of the last.
  void begin_solve(HydraulicState& state);
  /// It writes past the demands to the end of a row, so the chains must be linearised afterwards.
  void linearise(const HydraulicState& state, Linearisation& problem);
  void take_step(const Step& step, double relaxation, HydraulicState& state, FlowSums& sums);
  /// Raises `imbalance` to the largest flow change among these.
  void measure(Imbalance& imbalance) const;
  /// Whether demands and leaks agree with the pressures.
  bool settled(const Step& step, const HydraulicState& state);
  /// Sets the delivered demands and the outflows of the junctions that have such branches.
  void publish(HydraulicState& state) const;

 private:
  struct Outlet {
    Index branch;
    Index node;
    Index vertex;
    double elevation;
    double coefficient;
  };
  struct Store {
    Index branch;
    Index node;
    Index law;
    std::vector<Graph::Step> ports;
    /// As last linearised.
    double trickle = 0;
  };
  struct LeakingJunction {
    Index node;
    Index vertex;
    double elevation;
    Leak leak;
    /// The branches and flows of the two terms; `no_index` for one that is absent.
    Edge branches;
    double fixed_area_flow = 0;
    double variable_area_flow = 0;
  };

  static double trickle_into(const Store& store, const HydraulicState& state);
  void count(Index node, double flow, double change, FlowSums& sums);

  const HydraulicOptions* options_;
  const Kernels* kernels_;
  std::vector<Outlet> emitters_;
  std::vector<Outlet> consumers_;
  Index first_branch_;
  DemandArrays demands_;
  /// The positions of those whose delivery a PRV or PSV needs to know after each step.
  std::vector<std::size_t> held_consumers_;
  /// Those without a positive demand in this solve.
  std::vector<Outlet> idle_consumers_;
  std::vector<Outlet> anchors_;
  std::vector<Store> stores_;
  std::vector<Index> idle_junctions_;
  std::vector<LeakingJunction> leaks_;
  /// The one that last disagreed with its pressure, and is the likeliest to do so again.
  std::ptrdiff_t laggard_ = 0;
  /// Since the flows were loaded.
  bool has_solved_ = false;
  double largest_change_ = 0;
  Index largest_change_node_ = no_index;
};

}  // namespace loopflow
