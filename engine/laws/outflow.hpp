#pragma once

// Outflows that depend on pressure. Each acts as a link from its junction to a fixed head, and its "loss" is the
// pressure head that drives the flow.

#include <vector>

#include "engine/laws/loss.hpp"
#include "engine/model/state.hpp"

namespace loopflow {

/// A flow outside its range meets a wall of this gradient (ft per ft3/s), with a corner rounded by this much (ft2).
constexpr double barrier_gradient = 1e9;
constexpr double barrier_rounding = 1e-6;
/// Ft3/s: how closely a demand or a leak must agree with its pressure.
constexpr double outflow_tolerance = 1e-4;

/// For an emitter of this coefficient, as in Node::emitter.
Loss emitter_loss(const HydraulicOptions& options, double coefficient, double flow);

/// The pressure head above the minimum at which a consumer draws `flow` out of a positive `full_demand`.
Loss demand_loss(const HydraulicOptions& options, double full_demand, double flow);

/// The same without the walls at zero and at the full demand.
Loss unbounded_demand_loss(const HydraulicOptions& options, double full_demand, double flow);

/// What a consumer draws at a pressure head, under pressure-driven demand.
double demand_at_pressure(const HydraulicOptions& options, double full_demand, double pressure_head);

/// Leakage by the FAVAD equation: flow = fixed_area * p^0.5 + variable_area * p^1.5, with p in ft.
struct Leak {
  double fixed_area = 0;
  double variable_area = 0;

  double flow(double pressure_head) const;
};

/// For the two terms of a `Leak`, each with its own coefficient and flow.
Loss fixed_area_leak_loss(double coefficient, double flow);
Loss variable_area_leak_loss(double coefficient, double flow);

/// Each junction's share of its pipes' leakage; empty if no pipe leaks.
std::vector<Leak> junction_leaks(const Network& network);

/// What one pipe leaks, in ft3/s.
double pipe_leakage(const Network& network, const HydraulicState& state, Index link);

}  // namespace loopflow
