#include "engine/study/fire_probe.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/model/error_codes.hpp"
#include "engine/model/geometry.hpp"
#include "engine/solver/steady_solver.hpp"

namespace loopflow {
namespace {

/// Where the use would be 1, if it is the power of the flow that two readings suggest.
double extrapolated_flow(const FireProbe::Reading& earlier, const FireProbe::Reading& last) {
  const bool has_two = earlier.use > 0 && last.use > 0;
  const double exponent =
      has_two ? std::log(last.use / earlier.use) / std::log(last.flow / earlier.flow) : hazen_williams_exponent;
  return last.flow * std::pow(last.use, -1 / exponent);
}

}  // namespace

FireProbe::FireProbe(const Network& network, const SteadyCase& base, const FireLimits& limits, Index hydrant)
    : network_(&network), base_(&base.state), limits_(&limits), hydrant_(hydrant), solver_(make_solver(network, {})) {}

FireProbe::Reading FireProbe::at(double flow) {
  state_ = *base_;
  state_.full_demand[hydrant_] += flow;
  solver_->flows_changed();
  SolverObserver silent;
  Reading reading{{.flow = flow}};
  reading.outcome = outcome_of(solver_->solve(state_, silent));
  require(reading.outcome != Outcome::failed, errc::cannot_solve);
  reading.hydrant_pressure = state_.head[hydrant_] - network_->nodes[hydrant_].elevation;
  find_binding_limit(reading);
  return reading;
}

void FireProbe::find_binding_limit(Reading& reading) const {
  const auto consider = [&](FireLimit limit, Index place, double use) {
    if (reading.place != no_index && !(use > tied_use * reading.use)) return;
    reading.limit = limit;
    reading.place = place;
    reading.use = std::max(use, 0.0);
  };
  const auto margin_at = [&](Index node, double limit) {
    return margin_above(limit, base_->head[node] - network_->nodes[node].elevation);
  };
  const auto fall_at = [&](Index node) { return base_->head[node] - state_.head[node]; };
  consider(FireLimit::hydrant_pressure, hydrant_, fall_at(hydrant_) / margin_at(hydrant_, limits_->hydrant_pressure));
  for (Index node = 0; node < network_->junction_count; ++node) {
    const double margin = margin_at(node, limits_->system_pressure);
    if (base_->full_demand[node] > 0 && margin > 0) consider(FireLimit::system_pressure, node, fall_at(node) / margin);
  }
  for (Index index = 0; index < network_->link_count() && std::isfinite(limits_->velocity); ++index) {
    const Link& link = network_->links[index];
    const double most = limits_->velocity * circle_area(link.diameter);
    const double before = base_->reported_flow(index);
    if (!is_pipe(link.type) || std::abs(before) >= most || is_placeholder(*network_, link)) continue;
    const double change = state_.reported_flow(index) - before;
    consider(FireLimit::velocity, index, change / (std::copysign(most, change) - before));
  }
}

FireProbe::Reading FireProbe::available(double cap, CaseQueue& queue) {
  constexpr double first_flow = 2;      // ft3/s
  constexpr double least_width = 1e-5;  // ft3/s
  constexpr double tolerance = 1e-3;
  constexpr double widest_factor = 10;
  constexpr int extrapolations = 8;
  const double static_pressure = base_->head[hydrant_] - network_->nodes[hydrant_].elevation;
  Reading low{{.hydrant_pressure = static_pressure}};
  Reading high{{.flow = HUGE_VAL}};
  Reading earlier;
  double flow = std::min(first_flow, cap);
  for (int round = 0; high.flow - low.flow > tolerance * low.flow + least_width; ++round) {
    queue.poll();
    const Reading last = at(flow);
    (last.use <= 1 ? low : high) = last;
    if (low.flow >= cap) return {{.flow = cap, .hydrant_pressure = low.hydrant_pressure}, low.use, low.outcome};
    flow = extrapolated_flow(std::exchange(earlier, last), last);
    if (std::abs(last.use - 1) <= tolerance && std::abs(flow - last.flow) <= tolerance * last.flow) {
      const double fall = static_pressure - last.hydrant_pressure;
      return {{std::min(flow, cap), last.limit, last.place, static_pressure - fall / last.use}, 1, last.outcome};
    }
    const double least = std::max(low.flow, last.flow / widest_factor);
    const double most = std::min(high.flow, last.flow * widest_factor);
    if (round >= extrapolations || !(flow > least && flow < most)) flow = std::sqrt(least * most);
    flow = std::min(flow, cap);
  }
  low.limit = high.limit;
  low.place = high.place;
  // Beyond a jump, as at the setting of a valve, it is no fault that the flow has to be forced.
  if (high.outcome == Outcome::unbalanced) low.outcome = high.outcome;
  return low;
}

}  // namespace loopflow
