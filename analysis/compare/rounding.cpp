#include "analysis/compare/rounding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/compare/tank_lags.hpp"
#include "analysis/compare/wording.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {
namespace {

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
        tolerances_(*model_, input.tolerances, comparison.flow_tolerance),
        tanks_(*model_, runs, time_, comparison.flow_tolerance) {
    const std::size_t complete = input.complete_run();
    tolerances_.set_periods(runs[complete].period(), runs[1 - complete].period());
  }

  std::optional<std::string> cause() const {
    if (!equations_hold() || !tanks_.are_of_rounding() || !sources_agree()) return {};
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
    if (tanks_.longest().seconds >= 1 || !within_accuracy) {
      return fmt::format("a switch has moved, so that tank {} is {:.0f} s of its flow apart when the runs part in {}",
                         element_id(*model_, Field::head, tanks_.longest().node), std::ceil(tanks_.longest().seconds),
                         place);
    }
    return fmt::format("the runs part in {}, {}", place,
                       flows_within(accuracy()) ? "where no flow differs by more than the model's ACCURACY allows"
                                                : "where both create water for a demand that no source reaches");
  }

 private:
  float value(std::size_t run, Field field, Index element) const { return (*runs_)[run].period()[field][element]; }

  double gap(Field field, Index element) const { return gap_beyond_rounding(*runs_, field, element); }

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

  /// Says so if a tank stands where the link switches.
  std::optional<std::string> tie_of(Index link) const {
    const Index tank = tanks_.tank_switching(link);
    if (tank == no_index) return {};
    return fmt::format(
        "at {} {} has switched in one run and not yet in the other, as tank {} is within seconds of the level for it",
        clock_label(time_), element_name(*model_, Field::status, link), element_id(*model_, Field::head, tank));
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
    if (tanks_.longest().node == no_index) return false;
    double moved = 0;
    for (Index i = model_->junction_count; i < model_->node_count(); ++i) {
      if (model_->nodes[i].tank) moved = std::max(moved, gap(Field::head, i));
    }
    for (Index i = 0; i < model_->junction_count; ++i) {
      if (gap(Field::head, i) > moved + tolerances_.of(Field::head, i)) return false;
    }
    return true;
  }

  /// The first step that ends at another time, if both runs have a log.
  std::optional<std::string> moved_step() const {
    const std::vector<LoggedStep>& first = input_->runs[0].log.steps;
    const std::vector<LoggedStep>& second = input_->runs[1].log.steps;
    const auto [one, other] = std::ranges::mismatch(first, second, {}, &LoggedStep::time, &LoggedStep::time);
    if (one == first.end() || other == second.end() || std::min(one->time, other->time) > time_) return {};
    if (static_cast<double>(std::abs(one->time - other->time)) > TankLags::sudden_lag) return {};
    return fmt::format("a switch falls at {} in {} and at {} in {}", clock_label(one->time), input_->runs[0].name,
                       clock_label(other->time), input_->runs[1].name);
  }

  const ComparisonInput* input_;
  const Network* model_;
  const std::array<AlignedResults, 2>* runs_;
  const Comparison* comparison_;
  const Parting* parting_;
  Seconds time_;
  PeriodTolerances tolerances_;
  TankLags tanks_;
};

}  // namespace

std::optional<std::string> cause_in_rounding(const ComparisonInput& input, std::array<AlignedResults, 2>& runs,
                                             const Comparison& comparison, const Parting& parting) {
  if (comparison.equations.empty()) return {};
  return RoundingTrial(input, runs, comparison, parting).cause();
}

}  // namespace loopflow
