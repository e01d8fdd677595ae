#include "engine/convergence/curvature.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/laws/outflow.hpp"
#include "engine/model/units.hpp"

namespace loopflow {
namespace {

using Curvature = std::variant<double, ObstacleKind>;

struct FlowRange {
  double low;
  double high;

  double distance_to(double flow) const { return std::max({low - flow, flow - high, 0.0}); }
  // Of the flow's magnitude.
  double least() const { return distance_to(0); }
  double most() const { return std::max(-low, high); }
  bool reaches(double magnitude) const { return least() <= magnitude && magnitude <= most(); }
};

/// Below `linear_below` the engine's law is a straight line. Where that is a negligible flow, the law is taken as
/// quadratic through zero, as in the paper: the two differ by less than 1e-13 ft.
Curvature quadratic_curvature(double resistance, double linear_below, FlowRange range) {
  if (linear_below > negligible_flow && range.reaches(linear_below)) return ObstacleKind::zero_flow;
  return 2 * resistance;
}

/// Between laminar and turbulent flow the gradient is a quartic, which five samples determine. Its derivative is
/// bounded through its forward differences.
double transitional_curvature(const HydraulicOptions& options, const Conduit& pipe) {
  // The greatest slopes of the binomial coefficients C(t, 1) to C(t, 4) for t from 0 to 4.
  constexpr std::array binomial_slopes{1.0, 7.0 / 2, 13.0 / 3, 25.0 / 12};
  const double start = darcy::laminar_limit * pipe.viscous_flow;
  const double spacing = (darcy::turbulent_limit * pipe.viscous_flow - start) / binomial_slopes.size();
  std::array<double, binomial_slopes.size() + 1> differences{};
  for (std::size_t i = 0; i < differences.size(); ++i) {
    differences[i] = conduit_loss(options, pipe, start + static_cast<double>(i) * spacing).gradient;
  }
  double bound = 0;
  for (std::size_t order = 0; order < binomial_slopes.size(); ++order) {
    for (std::size_t i = 0; i + order + 1 < differences.size(); ++i)
      differences[i] = differences[i + 1] - differences[i];
    bound += binomial_slopes[order] * std::abs(differences[0]);
  }
  return bound / spacing;
}

/// The gradient is continuous from regime to regime, so the largest of their bounds holds across them.
Curvature darcy_curvature(const HydraulicOptions& options, const Conduit& pipe, FlowRange range) {
  // In turbulent flow, with s = d ln f / d ln q, the friction loss r f q^2 has a second derivative between 0 and
  // r f (2 + 2.1 s + 1.5 s^2). That is below 2 r f while -1.4 < s < 0, as it is for a roughness below the diameter.
  constexpr double roughest = 0.25;
  if (pipe.roughness_term > roughest) return ObstacleKind::law_corner;
  const double laminar_end = darcy::laminar_limit * pipe.viscous_flow;
  const double turbulent_start = darcy::turbulent_limit * pipe.viscous_flow;
  double bound = 2 * pipe.minor_resistance;
  if (range.most() > laminar_end && range.least() < turbulent_start) {
    bound = std::max(bound, transitional_curvature(options, pipe));
  }
  if (range.most() >= turbulent_start) {
    const double flow = std::max(range.least(), turbulent_start);
    bound = std::max(bound, 2 * conduit_loss(options, pipe, flow).head / (flow * flow));
  }
  return bound;
}

Curvature conduit_curvature(const HydraulicOptions& options, const Conduit& conduit, FlowRange range) {
  const double minor = conduit.minor_resistance;
  if (conduit.resistance < 0) {
    return minor > 0 ? quadratic_curvature(minor, options.min_gradient / (2 * minor), range) : 0.0;
  }
  if (options.formula == HeadLossFormula::darcy_weisbach) return darcy_curvature(options, conduit, range);

  const double exponent = friction_exponent(options.formula);
  const double linear_below = std::pow(options.min_gradient / (exponent * conduit.resistance), 1 / (exponent - 1));
  if (exponent == 2) return quadratic_curvature(conduit.resistance + minor, linear_below, range);
  if (range.least() <= linear_below) return ObstacleKind::zero_flow;
  return exponent * (exponent - 1) * conduit.resistance * std::pow(range.least(), exponent - 2) + 2 * minor;
}

/// For a power law, whose second derivative is (exponent - 1) gradient / flow and is largest at one end of the range.
Curvature power_curvature(const FlowGraph& graph, Index branch, double exponent, FlowRange range) {
  if (exponent == 1) return 0.0;
  if (range.least() == 0) return ObstacleKind::zero_flow;
  double bound = 0;
  for (const double flow : {range.low, range.high}) {
    const double gradient = graph.law(branch, flow).gradient;
    if (gradient <= std::max(open_gradient, graph.network().hydraulics.min_gradient)) return ObstacleKind::zero_flow;
    if (exponent < 0 && gradient >= closed_gradient) return ObstacleKind::zero_flow;
    bound = std::max(bound, std::abs((exponent - 1) * gradient / flow));
  }
  return bound;
}

Curvature piecewise_curvature(const Network& network, Index curve, double speed, FlowRange range) {
  if (range.least() <= negligible_flow) return ObstacleKind::zero_flow;
  const std::vector<double>& flows = network.curves[curve].x;
  const double per_unit = speed / flow_factor(network.hydraulics.flow_unit);
  for (std::size_t corner = 1; corner + 1 < flows.size(); ++corner) {
    if (range.reaches(flows[corner] * per_unit)) return ObstacleKind::law_corner;
  }
  return 0.0;
}

Curvature link_curvature(const FlowGraph& graph, Index branch, FlowRange range) {
  if (graph.branch(branch).is_fixed) return 0.0;
  const Network& network = graph.network();
  const Link& link = network.links[branch];
  const LinkLaw& law = graph.link_law(branch);
  const double setting = graph.branch(branch).setting;
  if (link.type == LinkType::pump) {
    if (law.pump().shape == PumpShape::piecewise) return piecewise_curvature(network, law.pump().curve, setting, range);
    return power_curvature(graph, branch, law.pump().exponent, range);
  }
  if (link.type == LinkType::gpv && link.curve != no_index) return piecewise_curvature(network, link.curve, 1, range);
  const double minor = law.conduit().minor_resistance;
  if (link.type == LinkType::pbv && setting > 0) {
    if (minor * range.most() * range.most() <= setting) return 0.0;
    if (minor * range.least() * range.least() <= setting) return ObstacleKind::law_corner;
  }
  const Conduit conduit = is_valve(link.type) ? make_conduit(network, link, setting) : law.conduit();
  return conduit_curvature(network.hydraulics, conduit, range);
}

/// The second derivative of the rounded wall that keeps an outflow on one side of a bound.
double barrier_curvature(FlowRange range, double bound) {
  const double ramp = barrier_gradient * range.distance_to(bound);
  return barrier_gradient * barrier_gradient * barrier_rounding / (2 * std::pow(ramp * ramp + barrier_rounding, 1.5));
}

Curvature outflow_curvature(const FlowGraph& graph, Index branch, double exponent, FlowRange range) {
  Curvature curvature = power_curvature(graph, branch, exponent, range);
  if (double* bound = std::get_if<double>(&curvature)) {
    const FlowGraph::FlowLimits limits = graph.limits(branch);
    for (const double wall : {limits.low, limits.high}) {
      // Hardy Cross cuts a step short at a wall, which the theorem does not allow for.
      if (range.distance_to(wall) == 0) return ObstacleKind::law_corner;
      *bound += barrier_curvature(range, wall);
    }
  }
  return curvature;
}

}  // namespace

std::variant<double, ObstacleKind> curvature_bound(const FlowGraph& graph, Index branch, double low, double high) {
  const HydraulicOptions& options = graph.network().hydraulics;
  const FlowRange range{low, high};
  switch (graph.branch(branch).role) {
    case BranchRole::link: return link_curvature(graph, branch, range);
    case BranchRole::emitter: return outflow_curvature(graph, branch, 1 / options.emitter_exponent, range);
    case BranchRole::demand: return outflow_curvature(graph, branch, 1 / options.pressure_exponent, range);
    case BranchRole::fixed_area_leak: return outflow_curvature(graph, branch, 2, range);
    case BranchRole::variable_area_leak: return outflow_curvature(graph, branch, 2.0 / 3, range);
    case BranchRole::pressure_hold: break;
  }
  return 0.0;
}

}  // namespace loopflow
