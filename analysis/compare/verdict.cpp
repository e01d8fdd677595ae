#include "analysis/compare/verdict.hpp"

#include <fmt/core.h>

#include "analysis/compare/rounding.hpp"
#include "analysis/compare/wording.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

std::string early_end(const ComparisonInput& input, std::size_t shorter) {
  const auto end_of = [&](std::size_t run) { return clock_label(input.runs[run].results->contents().times.back()); };
  std::string text = fmt::format("{}'s results end at {}, and {}'s go on to {}.", input.runs[shorter].name,
                                 end_of(shorter), input.runs[1 - shorter].name, end_of(1 - shorter));
  for (const std::string& warning : input.runs[shorter].log.warnings) {
    if (warning.find("HALTED") != std::string::npos) text += ' ' + to_utf8(warning, input.reference().encoding);
  }
  return text;
}

/// For runs of which neither is to blame: a sentence on an error that may be the cause, or nothing.
std::string hint(const ComparisonInput& input, const Comparison& comparison) {
  const Network& network = input.reference();
  for (const EquationCheck& check : comparison.equations) {
    for (const std::size_t run : {0, 1}) {
      const std::optional<Residual>& suspect = check.suspect[run];
      if (suspect)
        return fmt::format(" Only {}'s results miss {}, as those of another model would.", input.runs[run].name,
                           breach_phrase(network, check.equation, *suspect));
    }
  }
  for (const EquationCheck& check : comparison.equations) {
    const std::optional<Residual>& shared = check.shared_beyond_accuracy;
    if (shared && comparison.parting && shared->time <= comparison.parting->values.time)
      return fmt::format(" Neither is a solution: both break {}.", breach_phrase(network, check.equation, *shared));
  }
  return {};
}

Verdict judge_parting(const ComparisonInput& input, std::array<AlignedResults, 2>& runs, const Comparison& comparison,
                      const Parting& parting) {
  const Network& network = input.reference();
  const ValuePair& pair = parting.values;
  Verdict verdict{.kind = VerdictKind::unexplained,
                  .element_type = is_node_field(parting.field) ? "node" : "link",
                  .element = element_id(network, parting.field, pair.element),
                  .time = pair.time};
  const std::string place = place_and_time(network, parting.field, pair.element, pair.time);
  const std::vector<std::string> breaches = breach_sentences(input, comparison);
  if (is_quality_field(parting.field)) {
    verdict.text =
        fmt::format("Different, and unexplained: the hydraulics agree, but water quality parts in {}.", place);
  } else if (const std::optional<std::string> cause = cause_in_rounding(input, runs, comparison, parting)) {
    const std::string extent = extent_phrase(network, comparison);
    verdict.kind = VerdictKind::rounding;
    verdict.text = fmt::format("Different because of rounding: {}. ", *cause);
    verdict.text += !breaches.empty() ? "Later, " + breaches.front()
                    : extent.empty()
                        ? "Neither breaks an equation that the other keeps."
                        : fmt::format("Over the run, {}, but neither breaks an equation that the other keeps.", extent);
  } else {
    verdict.text = fmt::format("Different, and unexplained: the runs first part in {} ({}: {}).", place,
                               quantity_name(parting.field), both_values(input, parting.field, pair));
    verdict.text += breaches.empty() ? hint(input, comparison) : ' ' + breaches.front();
    if (input.model == nullptr) verdict.text += " With --model, their equations can be checked.";
  }
  if (comparison.shorter_run) verdict.text += ' ' + early_end(input, *comparison.shorter_run);
  return verdict;
}

}  // namespace

Verdict judge_runs(const ComparisonInput& input, std::array<AlignedResults, 2>& runs, const Comparison& comparison) {
  if (comparison.inputs_differ()) {
    return {VerdictKind::input, "Different because the inputs differ. " + comparison.findings.front()};
  }
  if (comparison.parting) return judge_parting(input, runs, comparison, *comparison.parting);
  if (comparison.shorter_run) {
    return {VerdictKind::incomplete, "The same as far as both go: " + early_end(input, *comparison.shorter_run)};
  }
  if (!comparison.energy_findings.empty()) {
    return {VerdictKind::unexplained,
            "Different, and unexplained, in the pumps' energy alone. " + comparison.energy_findings.front()};
  }
  return {VerdictKind::same,
          fmt::format("The same: {} and {} agree within the tolerances.", input.runs[0].name, input.runs[1].name)};
}

}  // namespace loopflow
