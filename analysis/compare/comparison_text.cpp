#include "analysis/compare/comparison_text.hpp"

#include <fmt/core.h>

#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

std::string with_unit(std::string_view name, const std::string& unit) {
  return unit.empty() ? std::string(name) : fmt::format("{} ({})", name, unit);
}

std::string describe_nearby(const ComparisonInput& input, std::string_view kind, const NearbyEvent& nearby) {
  const bool in_both = nearby.in_run[0] && nearby.in_run[1];
  return fmt::format("Nearest {}: {}, at {} in {}.", kind, to_utf8(nearby.event.text, input.reference().encoding),
                     clock_label(nearby.event.time), in_both ? "both" : input.runs[nearby.in_run[0] ? 0 : 1].name);
}

std::string quantity_table(const Network& network, const Comparison& comparison) {
  constexpr std::string_view row = "{:<26}{:>10}{:>10}{:>10}{:>22}  {}\n";
  std::string text = fmt::format(row, "Difference", "Largest", "Mean", "99%", "Beyond tolerance", "Worst");
  const auto figure = [](double value) { return fmt::format("{:.3g}", value); };
  for (const QuantityDifferences& quantity : comparison.quantities) {
    if (quantity.field == Field::status) continue;
    const std::string worst =
        quantity.worst.empty()
            ? "-"
            : place_and_time(network, quantity.field, quantity.worst[0].element, quantity.worst[0].time);
    text += fmt::format(row, with_unit(quantity_name(quantity.field), quantity_unit(network, quantity.field)),
                        figure(quantity.largest), figure(quantity.mean), figure(quantity.percentile_99),
                        fmt::format("{} of {}", quantity.beyond_tolerance, quantity.compared), worst);
  }
  return text;
}

std::string remarks(const Comparison& comparison) {
  std::string text;
  for (const QuantityDifferences& quantity : comparison.quantities) {
    if (quantity.field == Field::status) {
      text += fmt::format("Status mismatches: {} of {}", quantity.unequal, quantity.compared);
      const std::int64_t idle = quantity.unequal - quantity.beyond_tolerance;
      text += idle == 0 ? "\n" : fmt::format(", {} of them in links that carry no flow\n", idle);
    } else if (quantity.field == Field::head && quantity.left_out > 0) {
      text += fmt::format("Heads left out, of nodes cut off from every source: {}\n", quantity.left_out);
    }
  }
  return text;
}

std::string effort(const ComparisonInput& input) {
  std::string text;
  for (const Contender& run : input.runs) {
    const RunLog& log = run.log;
    if (log.step_count == 0 && !run.seconds) continue;
    text += fmt::format("{}: ", run.name);
    if (run.seconds) text += readable_time(*run.seconds) + (log.step_count > 0 ? ", " : "");
    if (log.step_count > 0)
      text += fmt::format("steps {}, trials {}, warnings {}", log.step_count, log.trial_count, log.warning_count);
    text += '\n';
  }
  return text;
}

std::string worst_elements(const ComparisonInput& input, const Comparison& comparison) {
  constexpr std::size_t most_shown = 3;
  std::string text;
  for (const QuantityDifferences& quantity : comparison.quantities) {
    for (std::size_t i = 0; !quantity.agrees && i < std::min(most_shown, quantity.worst.size()); ++i) {
      const ValuePair& pair = quantity.worst[i];
      if (!pair.beyond_tolerance) break;
      text += fmt::format("  {:<17}{}: {}\n", i == 0 ? quantity_name(quantity.field) : "",
                          place_and_time(input.reference(), quantity.field, pair.element, pair.time),
                          both_values(input, quantity.field, pair));
    }
  }
  return text.empty() ? text : "\nWorst elements\n" + text;
}

std::string equation_table(const ComparisonInput& input, const Comparison& comparison) {
  if (comparison.equations.empty()) return {};
  constexpr std::string_view row = "{:<26}{:<40}  {}\n";
  const Network& network = input.reference();
  std::string text = '\n' + fmt::format(row, "Error beyond rounding", input.runs[0].name, input.runs[1].name);
  for (const EquationCheck& check : comparison.equations) {
    if (check.equation == Equation::tank_volume && check.checked[0] + check.checked[1] == 0) continue;
    const auto cell = [&](std::size_t run) -> std::string {
      const Residual& largest = check.largest[run];
      if (check.checked[run] == 0) return "too few results";
      if (largest.element == no_index) return "0";
      return fmt::format("{:.3g}, {}", largest.error,
                         place_and_time(network, element_field(check.equation), largest.element, largest.time));
    };
    text += fmt::format(row, with_unit(equation_name(check.equation), equation_unit(network, check.equation)), cell(0),
                        cell(1));
  }
  return text;
}

void tell_parting(const ComparisonInput& input, const Parting& parting, std::vector<std::string>& sentences) {
  sentences.push_back(
      fmt::format("The runs first part in {}. {}: {}.",
                  place_and_time(input.reference(), parting.field, parting.values.element, parting.values.time),
                  quantity_name(parting.field), both_values(input, parting.field, parting.values)));
  if (is_quality_field(parting.field)) {
    sentences.emplace_back("The hydraulics agree: only water quality differs.");
    return;
  }
  if (parting.action) sentences.push_back(describe_nearby(input, "control or rule", *parting.action));
  if (parting.status_change) sentences.push_back(describe_nearby(input, "status change", *parting.status_change));
}

void tell_breaches(const ComparisonInput& input, const Comparison& comparison, std::vector<std::string>& sentences) {
  if (comparison.parting) {
    for (std::string& sentence : breach_sentences(input, comparison)) sentences.push_back(std::move(sentence));
  }
  for (const EquationCheck& check : comparison.equations) {
    // A loose ACCURACY leaves errors in the other equations, but never in these.
    if (!check.shared || (check.equation != Equation::continuity && check.equation != Equation::tank_volume)) continue;
    sentences.push_back(
        fmt::format("Both runs break {}.", breach_phrase(input.reference(), check.equation, *check.shared)));
  }
}

}  // namespace

std::string readable_time(double seconds) {
  constexpr double rounds_to_a_second = 0.9995;
  if (seconds >= rounds_to_a_second) return fmt::format("{:.2f} s", seconds);
  return fmt::format("{:.{}f} ms", 1000 * seconds, seconds < 0.01 ? 2 : seconds < 0.1 ? 1 : 0);
}

std::vector<std::string> conclusions(const ComparisonInput& input, const Comparison& comparison) {
  std::vector<std::string> sentences = comparison.findings;
  if (comparison.parting) tell_parting(input, *comparison.parting, sentences);
  tell_breaches(input, comparison, sentences);
  sentences.insert(sentences.end(), comparison.energy_findings.begin(), comparison.energy_findings.end());
  return sentences;
}

std::string comparison_text(const ComparisonInput& input, const Comparison& comparison) {
  const Network& network = input.reference();
  std::string text =
      fmt::format("{}\n\n{} against {}: nodes {}, links {}, periods {}\n", comparison.verdict.text, input.runs[0].name,
                  input.runs[1].name, network.node_count(), network.link_count(), comparison.periods);
  text += effort(input) + '\n' + quantity_table(network, comparison) + remarks(comparison);
  text += worst_elements(input, comparison) + equation_table(input, comparison) + '\n';
  for (const std::string& sentence : conclusions(input, comparison)) text += sentence + '\n';
  return text + (comparison.same() ? "Result: same\n" : "\nResult: different\n");
}

std::string comparison_line(const ComparisonInput& input, const Comparison& comparison) {
  std::string text;
  for (const QuantityDifferences& quantity : comparison.quantities) {
    if (quantity.field != Field::head && quantity.field != Field::flow) continue;
    text += fmt::format("{} {:.2g} {}; ", quantity_key(quantity.field), quantity.largest,
                        quantity_unit(input.reference(), quantity.field));
  }
  const Contender& first = input.runs[0];
  const Contender& second = input.runs[1];
  if (first.seconds && second.seconds)
    text += fmt::format("{} against {}; ", readable_time(*first.seconds), readable_time(*second.seconds));
  return text + (comparison.same() ? "within tolerance" : comparison.verdict.text);
}

}  // namespace loopflow
