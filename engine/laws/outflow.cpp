#include "engine/laws/outflow.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/units.hpp"

namespace loopflow {
namespace {

/// Adds a smoothed ramp that is flat inside a bound and steep beyond it. `side` is +1 for an upper bound, -1 for a
/// lower.
Loss with_barrier(Loss loss, double beyond_bound, double side) {
  const double ramp = barrier_gradient * beyond_bound;
  const double rounded = side * std::sqrt(ramp * ramp + barrier_rounding);
  return {loss.head + (ramp + rounded) / 2, loss.gradient + barrier_gradient / 2 * (1 + ramp / rounded)};
}

/// The inverse of flow = coefficient * head^(1 / exponent), continued to negative flows.
Loss orifice_loss(double coefficient, double exponent, double flow) {
  constexpr double least_ratio = 1e-30;  // an exponent below 1 has an infinite gradient at zero flow
  const double ratio = std::max(std::abs(flow) / coefficient, least_ratio);
  const double per_flow = (exponent == 2 ? ratio : std::pow(ratio, exponent - 1)) / coefficient;
  return {per_flow * flow, exponent * per_flow};
}

/// What a pipe puts at each of its ends that is a junction.
Leak leak_per_end(const Network& network, const Link& pipe) {
  const int ends = static_cast<int>(network.is_junction(pipe.from)) + static_cast<int>(network.is_junction(pipe.to));
  if (!is_pipe(pipe.type) || ends == 0) return {};
  constexpr double orifice_factor = 4.8149766e-6;  // 0.6 * sqrt(2 g), and m2 per mm2
  const double scale = orifice_factor * pipe.length / 100 / ends;
  return {scale * pipe.leak_area / (meters_per_foot * meters_per_foot), scale * pipe.leak_expansion / meters_per_foot};
}

}  // namespace

Loss emitter_loss(const HydraulicOptions& options, double coefficient, double flow) {
  const double exponent = 1 / options.emitter_exponent;
  // EPANET's least resistance of an emitter, 1e-6 ft at 1 ft3/s, can bind only a coefficient above 1.
  constexpr double least_resistance = 1e-6;
  if (coefficient > 1) coefficient = std::min(coefficient, std::pow(least_resistance, -options.emitter_exponent));
  Loss loss = orifice_loss(coefficient, exponent, flow);
  if (loss.gradient < options.min_gradient) {
    loss = {options.min_gradient / exponent * flow, options.min_gradient / exponent};
  }
  return options.allows_backflow() ? loss : with_barrier(loss, flow, -1);
}

Loss unbounded_demand_loss(const HydraulicOptions& options, double full_demand, double flow) {
  const double range = options.required_pressure - options.minimum_pressure;
  const Loss relative = orifice_loss(full_demand, 1 / options.pressure_exponent, flow);
  return {range * relative.head, range * relative.gradient};
}

Loss demand_loss(const HydraulicOptions& options, double full_demand, double flow) {
  const Loss loss = unbounded_demand_loss(options, full_demand, flow);
  return with_barrier(with_barrier(loss, flow, -1), flow - full_demand, 1);
}

double demand_at_pressure(const HydraulicOptions& options, double full_demand, double pressure_head) {
  if (pressure_head <= options.minimum_pressure) return 0;
  if (pressure_head >= options.required_pressure) return full_demand;
  const double share =
      (pressure_head - options.minimum_pressure) / (options.required_pressure - options.minimum_pressure);
  return full_demand *
         (options.pressure_exponent == 0.5 ? std::sqrt(share) : std::pow(share, options.pressure_exponent));
}

double Leak::flow(double pressure_head) const {
  return pressure_head > 0 ? (fixed_area + variable_area * pressure_head) * std::sqrt(pressure_head) : 0;
}

Loss fixed_area_leak_loss(double coefficient, double flow) {
  return with_barrier(orifice_loss(coefficient, 2, flow), flow, -1);
}

Loss variable_area_leak_loss(double coefficient, double flow) {
  return with_barrier(orifice_loss(coefficient, 2.0 / 3, flow), flow, -1);
}

std::vector<Leak> junction_leaks(const Network& network) {
  std::vector<Leak> leaks;
  for (const Link& link : network.links) {
    if (link.leak_area <= 0 && link.leak_expansion <= 0) continue;
    leaks.resize(network.junction_count);
    const Leak share = leak_per_end(network, link);
    for (const Index node : {link.from, link.to}) {
      if (!network.is_junction(node)) continue;
      leaks[node].fixed_area += share.fixed_area;
      leaks[node].variable_area += share.variable_area;
    }
  }
  return leaks;
}

double pipe_leakage(const Network& network, const HydraulicState& state, Index link) {
  const Link& pipe = network.links[link];
  const Leak share = leak_per_end(network, pipe);
  double total = 0;
  for (const Index node : {pipe.from, pipe.to}) {
    if (network.is_junction(node)) total += share.flow(state.head[node] - network.nodes[node].elevation);
  }
  return total;
}

}  // namespace loopflow
