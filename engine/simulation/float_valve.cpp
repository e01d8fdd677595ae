#include "engine/simulation/float_valve.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/simulation/tanks.hpp"
#include "engine/solver/rescue/restraint.hpp"

namespace loopflow {

bool FloatValve::tops_up(const HydraulicState& state) const {
  return !acted_before_ && ports_.holds_any() && ports_.side() * state.outflow[ports_.tank()] > negligible_flow;
}

void FloatValve::begin_step(Seconds last_step, bool shares_anew, HydraulicState& state) {
  constexpr Seconds a_moment = 60;
  acted_before_ = ports_.holds_any();
  if (acted_before_) acted_at_ = last_step;
  acted_a_moment_ago_ = acted_at_ && state.time - *acted_at_ <= a_moment;
  if (!acted_before_) return;
  double one_second = 0;
  int passing = 0;
  for (const Port& port : ports_.all()) {
    one_second += std::abs(state.reported_flow(port.link));
    if (ports_.holds(port) && state.throttled_flow[port.link] != 0) ++passing;
  }
  acted_before_ =
      ports_.is_at_limit(state) || room_in_tank(*network_, state, ports_.tank(), ports_.side()) <= one_second;
  shares_anew = shares_anew && passing > 1 && state.time > shared_at_ + 1;
  if (shares_anew) shared_at_ = state.time;
  if (shares_anew || !acted_before_) ports_.set_side(ports_.side(), state);
}

void FloatValve::begin_rounds(HydraulicState& state) {
  adjustments_ = 0;
  records_.assign(ports_.all().size(), {});
  if (state.has_storage_laws()) free_gradient_ = law(state).gradient;
  for (const Port& port : ports_.all()) {
    if (!ports_.holds(port)) continue;
    if (is_shut(*network_, state, port.link)) {
      ports_.release(port, state);
    } else if (state.throttled_flow[port.link] == 0) {
      ports_.throttle(port, 0, state);  // the levels have moved, and with them whether it counts as closed
    }
  }
}

// A tank that is held keeps its level.
void FloatValve::begin_round(HydraulicState& state) const {
  if (state.has_storage_laws()) law(state).gradient = ports_.holds_any() ? 0 : free_gradient_;
}

bool FloatValve::release_idle_ports(bool may_open, HydraulicState& state) {
  // A constant-power pump beyond the port stops when it is shut, and starts again when it is released.
  constexpr int most_releases = 3;
  bool changed = false;
  for (const Port& port : ports_.all()) {
    if (!ports_.holds(port)) continue;
    const bool may_release =
        state.throttled_flow[port.link] != 0 || (may_open && record(port).releases < most_releases);
    const bool idle = may_release && ports_.head_held_back(port, state) < -network_->hydraulics.head_tolerance;
    if (!idle && !is_shut(*network_, state, port.link)) continue;
    ports_.release(port, state);
    ++record(port).releases;
    adjustments_ = std::min(adjustments_, 1);
    changed = true;
  }
  return changed;
}

bool FloatValve::spare_essential_ports(HydraulicState& state) {
  const std::span<const Port> ports = ports_.all();
  bool found = false;
  for (const Port& port : ports) {
    if (record(port).essential || !ports_.holds(port) || network_->links[port.link].pump) continue;
    record(port).essential = ports_.head_held_back(port, state) > forcing_head;
    found |= record(port).essential;
  }
  const auto can_give_way = [&](const Port& port) {
    return !record(port).essential && ports_.towards(port, state) > 0;
  };
  if (!found || std::none_of(ports.begin(), ports.end(), can_give_way)) return false;
  for (const Port& port : ports) {
    if (record(port).essential && ports_.holds(port)) ports_.release(port, state);
  }
  return true;
}

/// Whether the tank's inflow would take it past a limit within a second. Until then, a shorter step does instead.
bool FloatValve::overruns(const HydraulicState& state) const {
  const double inflow = state.outflow[ports_.tank()];
  if (inflow > 0 && network_->nodes[ports_.tank()].tank->can_overflow) return false;
  return std::abs(inflow) - float_valve_play > std::max(room_in_tank(*network_, state, ports_.tank(), inflow), 0.0);
}

/// Whether the tank is coming back to a limit that it has hardly left. Controls that chatter would have it do so every
/// few seconds, and each time would end two steps. So the valve acts at once, and fills it slowly.
bool FloatValve::returns(const HydraulicState& state) const {
  const double share_of_range = network_->hydraulics.corrected ? 0.002 : 0.01;
  const double room = room_in_tank(*network_, state, ports_.tank(), ports_.side());
  const double range = room + room_in_tank(*network_, state, ports_.tank(), -ports_.side());
  const double inflow = ports_.side() * state.outflow[ports_.tank()];
  return acted_a_moment_ago_ && room < share_of_range * range &&
         inflow > float_valve_play + std::max(room, 0.0) / static_cast<double>(network_->times.hydraulic_step);
}

/// Returns whether the valve has anything to do. A tiny tank can go from one limit straight to the other.
bool FloatValve::choose_side(HydraulicState& state) {
  const double side = state.outflow[ports_.tank()] > 0 ? 1 : -1;
  if (ports_.holds_any() && side == ports_.side()) return true;
  if (returns(state)) {
    acted_before_ = true;
  } else if (!overruns(state)) {
    return ports_.holds_any();
  }
  if (side != ports_.side()) acted_before_ = false;
  ports_.set_side(side, state);
  adjustments_ = 0;
  return true;
}

bool FloatValve::adjust(bool may_open, HydraulicState& state) {
  if (!choose_side(state)) return false;
  const double room = std::max(room_in_tank(*network_, state, ports_.tank(), ports_.side()), 0.0);
  // A valve that starts to act fills its tank in a second, which ends the step. After that only crumbs are left.
  const auto seconds = static_cast<double>(acted_before_ ? network_->times.hydraulic_step : 1);
  const double surplus = ports_.side() * state.outflow[ports_.tank()] - room / seconds;
  double away = 0;
  for (const Port& port : ports_.all()) away += std::max(-ports_.towards(port, state), 0.0);
  const double margin = (may_open ? 1e-5 : 1e-2) * away;
  const bool too_much = surplus > float_valve_play / 2;
  if (!too_much && (!may_open || -surplus <= 2 * margin + 10 * negligible_flow)) return false;

  // The flows away follow the throttles only from round to round, so aim a little short: no water is lost that way. But
  // not at first, or two held tanks that feed each other would outbid each other for ever.
  const double excess = surplus + (adjustments_++ > 0 ? margin : 0);
  // Where most of what one port passes comes back through another, a change removes little of the excess, and a secant
  // finds how little. The first change also fixes the tank's level, and so tells nothing.
  constexpr double least_removed = 0.25;
  constexpr double most_gain = 1e4;
  gain_ =
      adjustments_ <= 2 ? 1 : std::clamp(gain_ / std::max(1 - excess / last_excess_, least_removed), 1.0, most_gain);
  last_excess_ = excess;
  if (too_much) {
    close_by(gain_ * excess, state);
  } else {
    open_by(std::min(-gain_ * excess, std::max(-excess, away)), state);
  }
  return true;
}

bool FloatValve::shut_if_overrun(HydraulicState& state) {
  if (!overruns(state)) return false;
  const double inflow = state.outflow[ports_.tank()];
  for (const Port& port : ports_.all()) {
    if (inflow * port.inward * state.reported_flow(port.link) > 0) ports_.throttle(port, 0, state);
  }
  return true;
}

/// In proportion to the ports' flows.
void FloatValve::close_by(double excess, HydraulicState& state) {
  for (const bool essential : {false, true}) {
    const auto flow_of = [&](const Port& port) {
      return record(port).essential == essential ? std::max(ports_.towards(port, state), 0.0) : 0;
    };
    double total = 0;
    for (const Port& port : ports_.all()) total += flow_of(port);
    if (total == 0) continue;
    const double kept = std::max(1 - excess / total, 0.0);
    for (const Port& port : ports_.all()) {
      if (const double flow = flow_of(port); flow > 0) ports_.throttle(port, kept * flow, state);
    }
    excess -= total;
    if (excess <= 0) return;
  }
}

void FloatValve::open_by(double shortfall, HydraulicState& state) {
  const std::span<const Port> ports = ports_.all();
  const bool starves = std::any_of(ports.begin(), ports.end(),
                                   [&](const Port& port) { return record(port).essential && ports_.holds(port); });
  const auto weight_of = [&](const Port& port) {
    return ports_.holds(port) && record(port).essential == starves ? ports_.towards(port, state) + negligible_flow : 0;
  };
  double total = 0;
  for (const Port& port : ports) total += weight_of(port);
  for (const Port& port : ports) {
    const double weight = weight_of(port);
    if (weight > 0) ports_.throttle(port, ports_.towards(port, state) + shortfall * weight / total, state);
  }
}

}  // namespace loopflow
