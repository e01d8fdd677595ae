#include "analysis/compare/tank_lags.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/compare/equations.hpp"
#include "engine/model/geometry.hpp"

namespace loopflow {

TankLags::TankLags(const Network& model, std::array<AlignedResults, 2>& runs, Seconds time, double flow_tolerance)
    : model_(&model), units_(model) {
  for (Index i = model.junction_count; i < model.node_count(); ++i) {
    if (model.nodes[i].tank) lags_.push_back({.node = i, .peak_flow = flow_tolerance / units_.flow});
  }
  for (const Seconds now : common_times(runs[0], runs[1])) {
    if (now > time) break;
    earlier_ = std::max(earlier_, longest_.seconds);
    longest_ = {};
    for (AlignedResults& run : runs) run.load(now);
    for (Lag& lag : lags_) {
      measure(lag, runs);
      if (lag.seconds > longest_.seconds) longest_ = lag;
    }
    if (now < time)
      misplaced_ = flow_accuracy(model, runs[0].period()) / units_.flow * static_cast<double>(model.times.report_step);
  }
}

void TankLags::measure(Lag& lag, const std::array<AlignedResults, 2>& runs) const {
  for (const std::size_t run : {0, 1}) {
    const Period& period = runs[run].period();
    lag.volumes[run] = tank_volume(*model_, model_->nodes[lag.node], period[Field::head][lag.node] / units_.length);
    lag.peak_flow = std::fmax(lag.peak_flow, std::abs(period[Field::demand][lag.node]) / units_.flow);
  }
  const double apart = std::abs(runs[0].period()[Field::head][lag.node] - runs[1].period()[Field::head][lag.node]);
  const double share = apart == 0 ? 0 : gap_beyond_rounding(runs, Field::head, lag.node) / apart;
  // A level that a report leaves out gives NaN, which passes no test.
  lag.seconds = share * std::abs(lag.volumes[0] - lag.volumes[1]) / lag.peak_flow;
}

bool TankLags::are_of_rounding() const {
  constexpr double growth = 10;
  // In seconds: the most that a loose accuracy, or a tank that fills or empties and so turns the network's flows round,
  // may make of a lag in one period: at first, and once the levels differ.
  constexpr double most_at_first = 30;
  constexpr double most_later = 120;
  return std::ranges::all_of(lags_, [&](const Lag& lag) {
    const Tank& tank = *model_->nodes[lag.node].tank;
    const bool is_at_limit = is_at(lag, tank.min_head) || is_at(lag, tank.max_head);
    const double widened =
        std::min(earlier_ > 0 ? most_later : most_at_first, is_at_limit ? HUGE_VAL : misplaced_ / lag.peak_flow);
    return lag.seconds <= std::max({sudden_lag, growth * earlier_, widened});
  });
}

/// Whether a head lies between the tank's two, or within a few seconds of them.
bool TankLags::is_at(const Lag& lag, double head) const {
  const auto [low, high] = std::minmax(lag.volumes[0], lag.volumes[1]);
  const double volume = tank_volume(*model_, model_->nodes[lag.node], head);
  const double margin = sudden_lag * lag.peak_flow;
  return low - margin <= volume && volume <= high + margin;
}

/// The heads (ft) of a tank at which a control, a rule or the tank's own limits switch a link.
std::vector<double> TankLags::switching_heads(Index link, Index tank) const {
  const Node& node = model_->nodes[tank];
  std::vector<double> heads;
  if (model_->links[link].from == tank || model_->links[link].to == tank)
    heads = {node.tank->min_head, node.tank->max_head};
  for (const Control& control : model_->controls) {
    if (control.link == link && control.node == tank) heads.push_back(control.head);
  }
  const auto acts_on_link = [link](const Action& action) { return action.link == link; };
  for (const Rule& rule : model_->rules) {
    if (std::ranges::none_of(rule.then_actions, acts_on_link) && std::ranges::none_of(rule.else_actions, acts_on_link))
      continue;
    for (const Premise& premise : rule.premises) {
      if (premise.object != RuleObject::node || premise.element != tank) continue;
      if (premise.variable == RuleVariable::level) heads.push_back(node.elevation + premise.value / units_.length);
      if (premise.variable == RuleVariable::pressure) heads.push_back(node.elevation + premise.value / units_.pressure);
      if (premise.variable == RuleVariable::head || premise.variable == RuleVariable::grade)
        heads.push_back(premise.value / units_.length);
    }
  }
  return heads;
}

Index TankLags::tank_switching(Index link) const {
  for (const Lag& lag : lags_) {
    if (std::ranges::any_of(switching_heads(link, lag.node), [&](double head) { return is_at(lag, head); }))
      return lag.node;
  }
  return no_index;
}

}  // namespace loopflow
