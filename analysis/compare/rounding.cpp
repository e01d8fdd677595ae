// A tank's lag is the difference between its two volumes, as seconds of its largest flow so far. Rounding moves the end
// of a step by a second, and so gives a lag of that order, which later steps may widen by degrees. Another control or
// level gives a long lag at once, or switches a link while no tank is near a level at which it should.

#include "analysis/compare/rounding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/compare/wording.hpp"
#include "engine/model/geometry.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {
namespace {

/// In seconds: the lag that may appear from nothing, and the most that a loose accuracy, or a tank that fills or
/// empties and so turns the network's flows round, may make of it in one period: at first, and once the levels differ.
constexpr double sudden_lag = 10;
constexpr double longest_first_lag = 30;
constexpr double longest_lag = 120;
/// The factor by which a lag may grow from one period to the next.
constexpr double lag_growth = 10;

struct TankLag {
  Index node = no_index;
  /// In ft3 and ft3/s.
  std::array<double, 2> volumes{};
  double peak_flow = 0;
  double seconds = 0;
};

class RoundingTrial {
 public:
  RoundingTrial(const ComparisonInput& input, std::array<AlignedResults, 2>& runs, const Comparison& comparison,
                const Parting& parting)
      : input_(&input),
        model_(input.model),
        runs_(&runs),
        comparison_(&comparison),
        parting_(&parting),
        time_(parting.values.time),
        units_(*model_),
        tolerances_(*model_, input.tolerances, comparison.flow_tolerance) {}

  std::optional<std::string> cause() {
    if (!equations_hold() || !follow_tanks() || !sources_agree()) return {};
    std::optional<std::string> moved_switch;
    for (Index i = 0; i < model_->link_count(); ++i) {
      if (!is_disputed(i)) continue;
      const std::optional<std::string> tie = tie_of(i);
      if (!moved_switch) moved_switch = tie;
      if (!tie && !acts_by_itself(i)) return {};
    }
    if (moved_switch) return moved_switch;
    const bool within_accuracy = flows_within(std::max(accuracy(), created_water()));
    if (!within_accuracy && !heads_follow_tanks()) return {};
    const std::string place = place_and_time(*model_, parting_->field, parting_->values.element, time_);
    if (const std::optional<std::string> step = moved_step())
      return fmt::format("{}, and the runs part in {}", *step, place);
    if (longest_.seconds >= 1 || !within_accuracy) {
      return fmt::format("a switch has moved, so that tank {} is {:.0f} s of its flow apart when the runs part in {}",
                         element_id(*model_, Field::head, longest_.node), std::ceil(longest_.seconds), place);
    }
    return fmt::format("the runs part in {}, {}", place,
                       flows_within(accuracy()) ? "where no flow differs by more than the model's ACCURACY allows"
                                                : "where both create water for a demand that no source reaches");
  }

 private:
  float value(std::size_t run, Field field, Index element) const { return (*runs_)[run].period()[field][element]; }

  /// Beyond the rounding of the files. 0 if either lacks the value.
  double gap(Field field, Index element) const {
    const float first = value(0, field, element);
    const float second = value(1, field, element);
    if (!is_listed(first) || !is_listed(second)) return 0;
    const double apart =
        std::abs(first - second) - (*runs_)[0].rounding(field, first) - (*runs_)[1].rounding(field, second);
    return std::isnan(apart) ? HUGE_VAL : std::max(0.0, apart);
  }

  double accuracy() const { return flow_accuracy(*model_, (*runs_)[input_->complete_run()].period()); }

  bool differs(Field field, Index element) const { return gap(field, element) > tolerances_.of(field, element); }

  bool equations_hold() const {
    return std::all_of(
        comparison_->equations.begin(), comparison_->equations.end(), [this](const EquationCheck& check) {
          const bool is_needed = check.equation == Equation::continuity || check.equation == Equation::head_loss;
          if (is_needed && std::min(check.checked[0], check.checked[1]) == 0) return false;
          if (check.suspect[0] || check.suspect[1]) return false;
          return !check.broken_since || *check.broken_since > time_;
        });
  }

  /// Loads the periods up to the parting. False if a tank's lag is then more than rounding gives.
  bool follow_tanks() {
    for (Index i = model_->junction_count; i < model_->node_count(); ++i) {
      if (model_->nodes[i].tank) tanks_.push_back({.node = i, .peak_flow = comparison_->flow_tolerance / units_.flow});
    }
    double earlier = 0;
    // The water (ft3) that flows within the model's accuracy can misplace from one period to the next.
    double misplaced = 0;
    for (const Seconds time : common_times((*runs_)[0], (*runs_)[1])) {
      if (time > time_) break;
      earlier = std::max(earlier, longest_.seconds);
      longest_ = {};
      for (AlignedResults& run : *runs_) run.load(time);
      for (TankLag& tank : tanks_) measure(tank);
      if (time < time_) misplaced = accuracy() / units_.flow * static_cast<double>(model_->times.report_step);
    }
    const std::size_t complete = input_->complete_run();
    tolerances_.set_periods((*runs_)[complete].period(), (*runs_)[1 - complete].period());
    return std::all_of(tanks_.begin(), tanks_.end(), [&](const TankLag& tank) {
      const double widened = std::min(earlier > 0 ? longest_lag : longest_first_lag,
                                      is_at_limit(tank) ? HUGE_VAL : misplaced / tank.peak_flow);
      return tank.seconds <= std::max({sudden_lag, lag_growth * earlier, widened});
    });
  }

  void measure(TankLag& tank) {
    for (const std::size_t run : {0, 1}) {
      tank.volumes[run] = volume_at(tank, value(run, Field::head, tank.node) / units_.length);
      tank.peak_flow = std::fmax(tank.peak_flow, std::abs(value(run, Field::demand, tank.node)) / units_.flow);
    }
    const double apart = std::abs(value(0, Field::head, tank.node) - value(1, Field::head, tank.node));
    const double share = apart == 0 ? 0 : gap(Field::head, tank.node) / apart;
    // A level that a report leaves out gives NaN, which passes no test.
    tank.seconds = share * std::abs(tank.volumes[0] - tank.volumes[1]) / tank.peak_flow;
    if (tank.seconds > longest_.seconds) longest_ = tank;
  }

  double volume_at(const TankLag& tank, double head) const {
    return tank_volume(*model_, model_->nodes[tank.node], head);
  }

  /// Whether a head lies between the tank's two, or within a few seconds of them.
  bool is_at(const TankLag& tank, double head) const {
    const auto [low, high] = std::minmax(tank.volumes[0], tank.volumes[1]);
    const double volume = volume_at(tank, head);
    const double margin = sudden_lag * tank.peak_flow;
    return low - margin <= volume && volume <= high + margin;
  }

  bool is_at_limit(const TankLag& tank) const {
    const Tank& limits = *model_->nodes[tank.node].tank;
    return is_at(tank, limits.min_head) || is_at(tank, limits.max_head);
  }

  bool sources_agree() const {
    for (Index i = model_->junction_count; i < model_->node_count(); ++i) {
      if (!model_->nodes[i].tank && differs(Field::head, i)) return false;
    }
    return true;
  }

  bool is_disputed(Index link) const {
    // A report seldom lists statuses, but it shows a flow of exactly zero.
    const bool lists_status = is_listed(value(0, Field::status, link)) && is_listed(value(1, Field::status, link));
    const bool one_is_still = value(0, Field::flow, link) == 0 || value(1, Field::flow, link) == 0;
    return differs(Field::setting, link) ||
           (lists_status ? value(0, Field::status, link) != value(1, Field::status, link) &&
                               tolerances_.of(Field::status, link) == 0
                         : one_is_still && differs(Field::flow, link));
  }

  /// Whether heads and flows alone decide the link's status, so that it can be a toss-up.
  bool acts_by_itself(Index link) const {
    return model_->links[link].type != LinkType::pipe && !differs(Field::setting, link);
  }

  /// The heads (ft) of a tank at which a control, a rule or the tank's own limits switch a link.
  std::vector<double> switching_heads(Index link, Index tank) const {
    const Node& node = model_->nodes[tank];
    std::vector<double> heads;
    if (model_->links[link].from == tank || model_->links[link].to == tank)
      heads = {node.tank->min_head, node.tank->max_head};
    for (const Control& control : model_->controls) {
      if (control.link == link && control.node == tank) heads.push_back(control.head);
    }
    const auto acts_on_link = [link](const Action& action) { return action.link == link; };
    for (const Rule& rule : model_->rules) {
      if (std::ranges::none_of(rule.then_actions, acts_on_link) &&
          std::ranges::none_of(rule.else_actions, acts_on_link))
        continue;
      for (const Premise& premise : rule.premises) {
        if (premise.object != RuleObject::node || premise.element != tank) continue;
        if (premise.variable == RuleVariable::level) heads.push_back(node.elevation + premise.value / units_.length);
        if (premise.variable == RuleVariable::pressure)
          heads.push_back(node.elevation + premise.value / units_.pressure);
        if (premise.variable == RuleVariable::head || premise.variable == RuleVariable::grade)
          heads.push_back(premise.value / units_.length);
      }
    }
    return heads;
  }

  /// Says so if a tank stands where the link switches.
  std::optional<std::string> tie_of(Index link) const {
    for (const TankLag& tank : tanks_) {
      const std::vector<double> heads = switching_heads(link, tank.node);
      if (std::ranges::none_of(heads, [&](double head) { return is_at(tank, head); })) continue;
      return fmt::format(
          "at {} {} has switched in one run and not yet in the other, as tank {} is within seconds of the level for it",
          clock_label(time_), element_name(*model_, Field::status, link), element_id(*model_, Field::head, tank.node));
    }
    return {};
  }

  /// What both runs break continuity by. It may take any way.
  double created_water() const {
    const std::optional<Residual>& shared =
        comparison_->equations[place_of(Equation::continuity)].shared_beyond_accuracy;
    return shared && shared->time <= time_ ? shared->error : 0;
  }

  bool flows_within(double allowed) const {
    for (Index i = 0; i < model_->link_count(); ++i) {
      if (gap(Field::flow, i) > std::max(allowed, comparison_->flow_tolerance)) return false;
    }
    return true;
  }

  /// No head moves by more than the tanks' levels do, though a short wide pipe may then carry quite another flow.
  bool heads_follow_tanks() const {
    double moved = 0;
    for (const TankLag& tank : tanks_) moved = std::max(moved, gap(Field::head, tank.node));
    for (Index i = 0; i < model_->junction_count; ++i) {
      if (gap(Field::head, i) > moved + tolerances_.of(Field::head, i)) return false;
    }
    return moved > 0;
  }

  /// The first step that ends at another time, if both runs have a log.
  std::optional<std::string> moved_step() const {
    const std::vector<LoggedStep>& first = input_->runs[0].log.steps;
    const std::vector<LoggedStep>& second = input_->runs[1].log.steps;
    const auto [one, other] = std::ranges::mismatch(first, second, {}, &LoggedStep::time, &LoggedStep::time);
    if (one == first.end() || other == second.end() || std::min(one->time, other->time) > time_) return {};
    if (static_cast<double>(std::abs(one->time - other->time)) > sudden_lag) return {};
    return fmt::format("a switch falls at {} in {} and at {} in {}", clock_label(one->time), input_->runs[0].name,
                       clock_label(other->time), input_->runs[1].name);
  }

  const ComparisonInput* input_;
  const Network* model_;
  std::array<AlignedResults, 2>* runs_;
  const Comparison* comparison_;
  const Parting* parting_;
  Seconds time_;
  Units units_;
  PeriodTolerances tolerances_;
  std::vector<TankLag> tanks_;
  TankLag longest_;
};

}  // namespace

std::optional<std::string> cause_in_rounding(const ComparisonInput& input, std::array<AlignedResults, 2>& runs,
                                             const Comparison& comparison, const Parting& parting) {
  if (comparison.equations.empty()) return {};
  return RoundingTrial(input, runs, comparison, parting).cause();
}

}  // namespace loopflow
