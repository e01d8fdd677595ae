#include "analysis/compare/tank_balance.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/model/volume_curve.hpp"
#include "engine/simulation/simple_controls.hpp"
#include "engine/simulation/tank_ledger.hpp"

namespace loopflow {

TankBalance::TankBalance(const Network& model, const RunLog& log, bool proves_steps)
    : model_(&model), log_(&log), proves_steps_(proves_steps), units_(model) {
  for (Index i = model.junction_count; i < model.node_count(); ++i) {
    const Node& node = model.nodes[i];
    if (!node.tank) continue;
    accounts_.push_back(
        {i, tank_volume(model, node, node.tank->min_head), tank_volume(model, node, node.tank->max_head)});
  }
}

std::optional<TankBalance::Reading> TankBalance::read(const AlignedResults& results, Index node) const {
  const float head = results.period()[Field::head][node];
  const float inflow = results.period()[Field::demand][node];
  if (!std::isfinite(head) || !std::isfinite(inflow) || has_falling_curve(*model_, model_->nodes[node])) return {};
  const auto volume_at = [&](double at) { return tank_volume(*model_, model_->nodes[node], at / units_.length); };
  const double rounding = results.rounding(Field::head, head);
  return Reading{volume_at(head), inflow / units_.flow, volume_at(head + rounding) - volume_at(head - rounding),
                 results.rounding(Field::demand, inflow) / units_.flow};
}

/// How long the flows of the last period are sure to have lasted.
Seconds TankBalance::first_step() const {
  const auto next = std::partition_point(log_->steps.begin(), log_->steps.end(),
                                         [this](const LoggedStep& step) { return step.time <= time_; });
  if (next == log_->steps.end()) return foreseen_step();
  return proves_steps_ ? next->time - time_ : std::min(next->time - time_, foreseen_step());
}

Seconds TankBalance::foreseen_step() const {
  const Times& times = model_->times;
  const auto until_multiple = [](Seconds time, Seconds period) { return period - time % period; };
  double step = static_cast<double>(std::min({times.hydraulic_step, until_multiple(time_, times.pattern_step),
                                              until_multiple(time_ + times.pattern_start, times.pattern_step)}));
  const auto end_after = [&step](auto seconds) {
    if (seconds > 0) step = std::min(step, static_cast<double>(seconds));
  };
  if (!model_->rules.empty()) end_after(until_multiple(time_, times.rule_step));
  for (const Control& control : model_->controls) {
    if (is_timed(control)) end_after(time_until(*model_, control, time_));
  }
  for (const Account& account : accounts_) {
    if (!account.last) return 0;
    const Reading& last = *account.last;
    if (last.inflow == 0) continue;
    // A tank that is surely within half a second of a level does not end the step there.
    const auto end_at = [&](double volume) {
      const double seconds = (volume - last.volume) / last.inflow;
      const double doubt = last.volume_rounding / std::abs(last.inflow);
      if (seconds + doubt >= 0.5) end_after(std::max(1.0, seconds - doubt));
    };
    end_at(last.inflow > 0 ? account.most_volume : account.least_volume);
    for (const Control& control : model_->controls) {
      if (control.node == account.node) end_at(tank_volume(*model_, model_->nodes[account.node], control.head));
    }
  }
  return static_cast<Seconds>(step);
}

void TankBalance::settle(Account& account, const Reading& before, const Reading& now, double step,
                         double interval) const {
  const double change = now.volume - before.volume;
  const double rounding =
      before.volume_rounding + now.volume_rounding + interval * std::max(before.inflow_rounding, now.inflow_rounding);
  account.passed += std::max(std::abs(change), std::abs(before.inflow) * step);
  const bool fills = before.inflow > 0;
  if (model_->nodes[account.node].tank->can_overflow && (fills || now.inflow > 0)) return;

  const auto is_pressed = [&](const Reading& reading) {
    const double room = fills ? account.most_volume - reading.volume : reading.volume - account.least_volume;
    return (fills ? reading.inflow : -reading.inflow) > reading.inflow_rounding &&
           room - reading.volume_rounding <= std::abs(reading.inflow) / 2;
  };
  const auto [low, high] = std::minmax(before.inflow, now.inflow);
  double created = 0;
  if (is_pressed(before) && !is_pressed(now)) {
    created = -before.inflow * std::max(0.0, std::min(step, interval) - 1);
  } else if (step >= interval || (is_pressed(before) && step > 1)) {
    // An implicit step, or several steps of an engine with more of them, take in something between the two flows.
    created = change - std::clamp(change, low * interval, high * interval);
  }
  account.created += std::copysign(std::max(0.0, std::abs(created) - rounding), created);
  account.doubt = std::max(account.doubt, rounding);
}

EquationErrors TankBalance::add_period(const AlignedResults& results) {
  EquationErrors errors(model_->node_count());
  const auto step = static_cast<double>(first_step());
  const auto interval = static_cast<double>(results.period().time - time_);
  time_ = results.period().time;
  for (Account& account : accounts_) {
    const std::optional<Reading> now = read(results, account.node);
    if (now && account.last) {
      settle(account, *account.last, *now, step, interval);
      const double allowed = std::max(TankLedger::share_of_capacity * (account.most_volume - account.least_volume),
                                      TankLedger::share_of_passed * account.passed);
      const double error = std::abs(account.created);
      errors[account.node] = {units_.volume * error, units_.volume * (error + account.doubt), units_.volume * allowed};
    }
    account.last = now;
  }
  return errors;
}

}  // namespace loopflow
