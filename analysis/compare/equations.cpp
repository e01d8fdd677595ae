#include "analysis/compare/equations.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/simulation/demands.hpp"

namespace loopflow {
namespace {

/// The values that a stored one may stand for.
struct Bounds {
  double low = 0;
  double high = 0;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

constexpr ErrorRange infinite_error{HUGE_VAL, HUGE_VAL};

/// In the model's units, of which `unit` make one of the bounds'.
ErrorRange gap_between(Bounds a, Bounds b, double unit) {
  if (!std::isfinite(a.low + a.high + b.low + b.high)) return infinite_error;
  return {unit * std::max({0.0, a.low - b.high, b.low - a.high}), unit * std::max(a.high - b.low, b.high - a.low)};
}

/// In the engine's units, of which `unit` in the model's make one.
std::optional<Bounds> stored_bounds(const AlignedResults& results, Field field, Index element, double unit) {
  const float value = results.period()[field][element];
  if (!is_listed(value)) return {};
  const double rounding = results.rounding(field, value);
  return Bounds{(value - rounding) / unit, (value + rounding) / unit};
}

std::optional<Bounds> head_bounds(const AlignedResults& results, const Network& model, const Units& units, Index node) {
  if (const auto head = stored_bounds(results, Field::head, node, units.length)) return head;
  const auto pressure = stored_bounds(results, Field::pressure, node, units.pressure);
  if (!pressure) return {};
  return Bounds{pressure->low + model.nodes[node].elevation, pressure->high + model.nodes[node].elevation};
}

/// A report seldom has a column of statuses, but a pipe that carries something is open.
std::optional<LinkStatus> known_status(const Period& period, const Link& link, Index index) {
  const float status = period[Field::status][index];
  if (is_listed(status)) return static_cast<LinkStatus>(status);
  if (is_pipe(link.type) && period[Field::flow][index] != 0) return LinkStatus::open;
  return {};
}

std::optional<Bounds> setting_bounds(const AlignedResults& results, const Units& units, LinkType type,
                                     LinkStatus status, Index index) {
  // A valve that is held open has its setting given as 0.
  const bool held_open = is_valve(type) && status == LinkStatus::open && results.period()[Field::setting][index] == 0;
  if (is_pipe(type) || type == LinkType::gpv || held_open) return Bounds{no_setting, no_setting};
  return stored_bounds(results, Field::setting, index, units.setting(type));
}

/// The range of the sources' heads and the junctions' elevations: the scale of the heads that drive the flows.
double head_span(const Network& model, const Units& units, const Period& period) {
  Bounds heads{HUGE_VAL, -HUGE_VAL};
  for (Index i = 0; i < model.node_count(); ++i) {
    const float head = period[Field::head][i];
    if (i >= model.junction_count && std::isfinite(head)) heads.include(head);
    if (i < model.junction_count) heads.include(model.nodes[i].elevation * units.length);
  }
  return std::max(0.0, heads.high - heads.low);
}

void allow_all(EquationErrors& errors, double allowed) {
  for (std::optional<ErrorRange>& error : errors) {
    if (error) error->allowed += allowed;
  }
}

}  // namespace

double flow_accuracy(const Network& model, const Period& period) {
  double total = 0;
  for (const float flow : period[Field::flow]) total += std::isfinite(flow) ? std::abs(flow) : 0;
  return model.hydraulics.accuracy * total;
}

ModelEquations::ModelEquations(const Network& model, double flow_tolerance)
    : model_(&model),
      units_(model),
      flow_tolerance_(flow_tolerance),
      laws_(link_laws(model)),
      leaks_(junction_leaks(model)) {}

EquationErrors ModelEquations::errors(Equation equation, const AlignedResults& results) const {
  if (equation == Equation::continuity) return continuity_errors(results);
  if (equation == Equation::outflow) return outflow_errors(results);
  EquationErrors errors(model_->link_count());
  for (Index i = 0; i < model_->link_count(); ++i) errors[i] = head_loss_error(results, i);
  allow_all(errors, model_->hydraulics.accuracy * head_span(*model_, units_, results.period()));
  return errors;
}

EquationErrors ModelEquations::continuity_errors(const AlignedResults& results) const {
  std::vector<std::optional<Bounds>> inflows(model_->node_count(), Bounds{});
  for (Index i = 0; i < model_->link_count(); ++i) {
    const std::optional<Bounds> flow = stored_bounds(results, Field::flow, i, 1);
    std::optional<Bounds>& upstream = inflows[model_->links[i].from];
    std::optional<Bounds>& downstream = inflows[model_->links[i].to];
    if (!flow) {
      upstream = downstream = std::nullopt;
      continue;
    }
    if (upstream) upstream = Bounds{upstream->low - flow->high, upstream->high - flow->low};
    if (downstream) downstream = Bounds{downstream->low + flow->low, downstream->high + flow->high};
  }
  EquationErrors errors(model_->junction_count);
  for (Index i = 0; i < model_->junction_count; ++i) {
    const std::optional<Bounds> outflow = stored_bounds(results, Field::demand, i, 1);
    const std::optional<Bounds>& inflow = inflows[i];
    if (inflow && outflow) errors[i] = gap_between(*inflow, *outflow, 1);
  }
  // A valve's flow lags a trial behind the others.
  allow_all(errors, flow_accuracy(*model_, results.period()));
  return errors;
}

std::optional<ErrorRange> ModelEquations::head_loss_error(const AlignedResults& results, Index index) const {
  const Link& link = model_->links[index];
  const std::optional<LinkStatus> status = known_status(results.period(), link, index);
  // A closed link and an active FCV fix their flow, whatever the heads. So does a pipe or pump that a tank throttles.
  const bool can_fix_flow = link.type == LinkType::fcv || !is_valve(link.type);
  if (!status || is_closed(*status) || (can_fix_flow && status == LinkStatus::active)) return {};
  // A throttled pump is reported as open, so only its tank tells.
  if (link.type == LinkType::pump && (nears_limit(results, link.to, true) || nears_limit(results, link.from, false)))
    return {};
  const auto flow = stored_bounds(results, Field::flow, index, units_.flow);
  const auto setting = setting_bounds(results, units_, link.type, *status, index);
  const auto upstream = head_bounds(results, *model_, units_, link.from);
  const auto downstream = head_bounds(results, *model_, units_, link.to);
  if (!flow || !setting || !upstream || !downstream) return {};
  if (!std::isfinite(flow->low + setting->low)) return infinite_error;

  if (holds_pressure(link.type, *status, setting->low)) {
    const Bounds held{held_head(*model_, link, setting->low), held_head(*model_, link, setting->high)};
    return gap_between(held, held_node(link) == link.from ? *upstream : *downstream, units_.length);
  }
  const auto gap_at = [&](Bounds flows) {
    const auto loss = [&](double at_setting, double at_flow) {
      return laws_[index].loss(*status, at_setting, at_flow).head;
    };
    const double first_corner = loss(setting->low, flows.low);
    Bounds lawful{first_corner, first_corner};
    lawful.include(loss(setting->low, flows.high));
    if (setting->high != setting->low) {
      lawful.include(loss(setting->high, flows.low));
      lawful.include(loss(setting->high, flows.high));
    }
    const Bounds across{upstream->low - downstream->high, upstream->high - downstream->low};
    const ErrorRange gap = gap_between(lawful, across, units_.length);
    const PumpLaw& pump = laws_[index].pump();
    if (link.type != LinkType::pump || pump.shape != PumpShape::constant_power || flows.low <= 0) return gap;
    // That law bounds the gradient, which turns the lift of a trickle into a loss. Power over flow is no error either.
    const double power = pump.resistance * std::pow(setting->high, 2 - pump.exponent);
    const ErrorRange by_power = gap_between({-power / flows.low, -power / flows.high}, across, units_.length);
    return by_power.least < gap.least ? by_power : gap;
  };
  ErrorRange error = gap_at(*flow);
  if (error.least == 0 || std::isinf(error.least)) return error;
  // Where a law is steep, as for a constant-power pump at a trickle, a flow that is good enough leaves a large error.
  const double play = flow_tolerance_ / units_.flow + model_->hydraulics.accuracy * std::abs(flow->high);
  const double low = link.type == LinkType::pump ? std::max(flow->low - play, flow->low / 2) : flow->low - play;
  error.allowed = std::max(0.0, error.least - gap_at({std::min(low, flow->low), flow->high + play}).least) +
                  rise_in_a_second(results, link.from) + rise_in_a_second(results, link.to);
  error.allowed_locally = error.allowed;
  return error;
}

/// In ft: a tank's head, and what it comes to if its inflow lasts so long. Nothing for another node.
std::optional<std::array<double, 2>> ModelEquations::tank_heads(const AlignedResults& results, Index index,
                                                                Seconds later) const {
  const Node& node = model_->nodes[index];
  const double head = results.period()[Field::head][index] / units_.length;
  const double inflow = results.period()[Field::demand][index] / units_.flow;
  if (!node.tank || !std::isfinite(head + inflow)) return {};
  return std::array{head,
                    tank_head(*model_, node, tank_volume(*model_, node, head) + inflow * static_cast<double>(later))};
}

/// Whether a node is a tank that is full, or empty, by the end of a time step.
bool ModelEquations::nears_limit(const AlignedResults& results, Index index, bool full) const {
  constexpr double margin = 0.01;  // ft
  const auto heads = tank_heads(results, index, model_->times.hydraulic_step);
  if (!heads) return false;
  const Tank& tank = *model_->nodes[index].tank;
  return full ? std::ranges::max(*heads) >= tank.max_head - margin : std::ranges::min(*heads) <= tank.min_head + margin;
}

/// Times are whole seconds, so a tank's level is known no better than this. In the model's unit.
double ModelEquations::rise_in_a_second(const AlignedResults& results, Index index) const {
  const auto heads = tank_heads(results, index, 1);
  return heads ? units_.length * std::abs(heads->back() - heads->front()) : 0;
}

double ModelEquations::outflow_at(Index junction, double full_demand, double pressure_head) const {
  const HydraulicOptions& options = model_->hydraulics;
  const bool follows_pressure = options.demand_model == DemandModel::pressure_driven && full_demand > 0;
  double outflow = follows_pressure ? demand_at_pressure(options, full_demand, pressure_head) : full_demand;
  const double emitter = model_->nodes[junction].emitter;
  if (emitter > 0 && (pressure_head > 0 || options.allows_backflow())) {
    outflow += std::copysign(emitter * std::pow(std::abs(pressure_head), options.emitter_exponent), pressure_head);
  }
  return leaks_.empty() ? outflow : outflow + leaks_[junction].flow(pressure_head);
}

EquationErrors ModelEquations::outflow_errors(const AlignedResults& results) const {
  EquationErrors errors(model_->junction_count);
  HydraulicState asked(*model_);
  asked.time = results.period().time;
  // Steps fall on multiples of the report step, so any other time shows the demands of an earlier one.
  if (asked.time % model_->times.report_step != 0) return errors;
  DemandTable(*model_).apply(asked);
  // Only an outflow that follows the pressure is solved for.
  const double accuracy = flow_accuracy(*model_, results.period());
  for (Index i = 0; i < model_->junction_count; ++i) {
    const auto stated = stored_bounds(results, Field::demand, i, units_.flow);
    const auto head = head_bounds(results, *model_, units_, i);
    if (!stated || !head) continue;
    const double elevation = model_->nodes[i].elevation;
    const Bounds lawful{outflow_at(i, asked.full_demand[i], head->low - elevation),
                        outflow_at(i, asked.full_demand[i], head->high - elevation)};
    ErrorRange& error = errors[i].emplace(gap_between(lawful, *stated, units_.flow));
    if (lawful.low != lawful.high) error.allowed = accuracy;
  }
  return errors;
}

}  // namespace loopflow
