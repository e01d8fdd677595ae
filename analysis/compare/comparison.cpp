#include "analysis/compare/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "analysis/compare/equation_audit.hpp"
#include "analysis/compare/findings.hpp"
#include "analysis/compare/parting.hpp"
#include "analysis/compare/verdict.hpp"
#include "io/export/quantities.hpp"

namespace loopflow {
namespace {

double difference_between(Field field, float first, float second) {
  if (first == second || (std::isnan(first) && std::isnan(second))) return 0;
  if (field == Field::status) return 1;
  const double difference = std::abs(static_cast<double>(first) - second);
  return std::isnan(difference) ? std::numeric_limits<double>::infinity() : difference;
}

class Comparer {
 public:
  explicit Comparer(const ComparisonInput& input)
      : input_(&input),
        reference_(&input.reference()),
        runs_{AlignedResults(*reference_, *input.runs[0].results), AlignedResults(*reference_, *input.runs[1].results)},
        complete_(input.complete_run()),
        times_(common_times(runs_[0], runs_[1])) {
    require_common_ground();
    comparison_.periods = times_.size();
    comparison_.flow_tolerance =
        input.tolerances.flow ? *input.tolerances.flow : default_flow_tolerance(*reference_, largest_flow());
    for (const Field field : result_fields(*reference_)) {
      if (!is_quality_field(field) || has_same_quality()) tallies_.emplace_back(field);
    }
    if (input.model != nullptr && statistic(0) == Statistic::series) audit_.emplace(input, comparison_.flow_tolerance);
  }

  Comparison compare() {
    PeriodTolerances tolerances(*reference_, input_->tolerances, comparison_.flow_tolerance);
    for (const Seconds time : times_) {
      for (AlignedResults& run : runs_) run.load(time);
      tolerances.set_periods(runs_[complete_].period(), runs_[1 - complete_].period());
      for (DifferenceTally& tally : tallies_) tally_period(tally, tolerances);
      if (audit_) audit_->add_period(runs_);
    }
    if (audit_) comparison_.equations = audit_->result();
    collect_quantities();
    comparison_.findings = list_findings(*input_, runs_, comparison_.quantities);
    comparison_.shorter_run = shorter_run();
    comparison_.energy_findings = list_energy_findings(*input_);
    comparison_.parting = find_parting(*input_, runs_, comparison_.quantities);
    comparison_.verdict = judge_runs(*input_, runs_, comparison_);
    return std::move(comparison_);
  }

 private:
  Statistic statistic(std::size_t run) const { return runs_[run].contents().network.report.statistic; }

  bool has_same_quality() const {
    return std::all_of(runs_.begin(), runs_.end(), [this](const AlignedResults& run) {
      return !run.contents().is_binary || run.contents().network.quality.kind == reference_->quality.kind;
    });
  }

  [[noreturn]] void refuse(std::string_view why) const {
    throw std::runtime_error(fmt::format("{} and {} {}", runs_[0].contents().name, runs_[1].contents().name, why));
  }

  void require_common_ground() const {
    if (statistic(0) != statistic(1)) refuse("hold different statistics: see STATISTIC in the model's [TIMES]");
    if (times_.empty()) refuse("have no reporting time in common");
  }

  double largest_flow() {
    double largest = 0;
    for (const Seconds time : times_) {
      runs_[complete_].load(time);
      for (const float flow : runs_[complete_].period()[Field::flow]) {
        if (std::isfinite(flow)) largest = std::max<double>(largest, std::abs(flow));
      }
    }
    return largest;
  }

  void tally_period(DifferenceTally& tally, const PeriodTolerances& tolerances) const {
    const Field field = tally.field();
    const std::span<const float> first = runs_[0].period()[field];
    const std::span<const float> second = runs_[1].period()[field];
    for (Index i = 0; i < static_cast<Index>(first.size()); ++i) {
      if (!is_listed(first[i]) || !is_listed(second[i])) continue;
      const double tolerance = tolerances.of(field, i);
      if (std::isinf(tolerance)) {
        tally.leave_out();
        continue;
      }
      const double difference = difference_between(field, first[i], second[i]);
      const bool beyond = std::isinf(difference) ||
                          (difference > tolerance && difference > tolerance + runs_[0].rounding(field, first[i]) +
                                                                      runs_[1].rounding(field, second[i]));
      tally.add({i, runs_[0].period().time, first[i], second[i], difference, beyond});
    }
  }

  std::optional<std::size_t> shorter_run() const {
    for (const std::size_t run : {0, 1}) {
      const std::vector<Seconds>& longer = runs_[1 - run].contents().times;
      const bool starts_alike = std::equal(times_.begin(), times_.end(), longer.begin());
      if (runs_[run].contents().times == times_ && longer.size() > times_.size() && starts_alike) return run;
    }
    return {};
  }

  void collect_quantities() {
    for (const DifferenceTally& tally : tallies_) {
      QuantityDifferences result =
          tally.result(is_quality_field(tally.field()) ? input_->tolerances.quality_outliers : 0);
      if (result.compared > 0) comparison_.quantities.push_back(std::move(result));
    }
    if (comparison_.quantities.empty()) refuse("have no value in common: the report's tables list no results");
  }

  const ComparisonInput* input_;
  const Network* reference_;
  std::array<AlignedResults, 2> runs_;
  std::size_t complete_;
  std::vector<Seconds> times_;
  std::vector<DifferenceTally> tallies_;
  std::optional<EquationAudit> audit_;
  Comparison comparison_;
};

}  // namespace

std::size_t ComparisonInput::complete_run() const {
  for (const std::size_t run : {0, 1}) {
    if (runs[run].results->contents().is_binary) return run;
  }
  throw std::runtime_error("two reports cannot be compared: give a binary file or a model in place of one");
}

const Network& ComparisonInput::reference() const {
  return model != nullptr ? *model : runs[complete_run()].results->contents().network;
}

double Comparison::largest_difference(Field field) const {
  for (const QuantityDifferences& quantity : quantities) {
    if (quantity.field == field) return quantity.largest;
  }
  return 0;
}

Comparison compare_runs(const ComparisonInput& input) { return Comparer(input).compare(); }

}  // namespace loopflow
