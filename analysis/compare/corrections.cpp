#include "analysis/compare/corrections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "analysis/compare/wording.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

constexpr Seconds never = std::numeric_limits<Seconds>::max();

/// What turns a departure off.
enum class Undoing : std::uint8_t { nothing, needless, strict, solver };

Undoing undoing_of(const Departure& departure) {
  const std::string& kind = departure.kind;
  // Results of a model that EPANET refuses are of another version, or of a mended file.
  if (kind == "refused_input") return Undoing::needless;
  if (kind == "misread_input" || kind == "long_line") return Undoing::strict;
  constexpr std::array<std::string_view, 5> lasting{"pcv_setting", "stagnant_junction", "layered_tank",
                                                    "fractional_order", "tank_without_diameter"};
  return std::ranges::find(lasting, kind) == lasting.end() ? Undoing::solver : Undoing::nothing;
}

bool can_be_undone(const Departure& departure) { return undoing_of(departure) >= Undoing::strict; }

/// The first reporting time at which the runs are not the same. The pumps' energy is known only after the last.
Seconds first_difference(const Times& times, const Comparison& comparison) {
  if (comparison.inputs_differ()) return 0;
  if (comparison.parting) return comparison.parting->values.time;
  return comparison.same() ? never : times.report_start + static_cast<Seconds>(comparison.periods) * times.report_step;
}

/// The first reporting time that the corrections change; `never` if they are beside the point.
Seconds first_effect(const Times& times, const Comparison& comparison, const RerunFindings& rerun) {
  if (rerun.against_peer.inputs_differ()) return never;
  // Changes within the tolerance can still carry a run beyond it.
  return std::min(first_difference(times, rerun.against_own),
                  rerun.against_peer.same() ? first_difference(times, comparison) : never);
}

/// Of those that can be undone: one in the reading, or the first since the period before `time`, or the last before.
const Departure* departure_behind(const Departures& departures, Seconds time, Seconds report_step) {
  const Departure* found = nullptr;
  for (const Departure& departure : departures.listed) {
    if (!can_be_undone(departure) || (found != nullptr && departure.time > time)) continue;
    found = &departure;
    if (departure.line > 0 || departure.time > time - report_step) break;
  }
  return found;
}

/// One that no option turns off counts if its element is among those that differ most.
const Departure* lasting_departure(const Network& network, const Comparison& comparison, const Departures& departures) {
  const bool in_quality = comparison.parting && is_quality_field(comparison.parting->field);
  const auto differs = [&](const Departure& departure) {
    return std::ranges::any_of(comparison.quantities, [&](const QuantityDifferences& quantity) {
      if (quantity.agrees || is_node_field(quantity.field) != (departure.element_type == "node")) return false;
      const auto is_its = [&](const ValuePair& pair) {
        return pair.beyond_tolerance &&
               element_id(network, quantity.field, pair.element) == to_utf8(departure.element, network.encoding);
      };
      return (quantity.first_beyond && is_its(*quantity.first_beyond)) || std::ranges::any_of(quantity.worst, is_its);
    });
  };
  for (const Departure& departure : departures.listed) {
    if (undoing_of(departure) != Undoing::nothing) continue;
    const bool of_quality = departure.line == 0 && departure.kind != "pcv_setting";
    if (of_quality ? !in_quality || comparison.inputs_differ()
                   : departure.time > first_difference(network.times, comparison))
      continue;
    if (departure.element.empty() || differs(departure)) return &departure;
  }
  return nullptr;
}

Verdict correction_verdict(const Network& network, const Departure& departure) {
  Verdict verdict{.kind = VerdictKind::correction,
                  .text = "Different because loopflow corrects EPANET. " + to_utf8(departure.text, network.encoding),
                  .correction = departure.kind};
  if (departure.element_type == "node" || departure.element_type == "link") {
    verdict.element_type = departure.element_type;
    verdict.element = to_utf8(departure.element, network.encoding);
  }
  if (departure.line == 0) verdict.time = departure.time;
  return verdict;
}

std::string rerun_sentence(const Network& network, const RerunFindings& rerun, Seconds parting_time) {
  const Comparison& left = rerun.against_peer;
  const std::string start = "A rerun " + rerun.change;
  if (left.same()) return start + " removes the difference.";
  if (left.verdict.kind == VerdictKind::incomplete)
    return start + " agrees as far as both go, but ends at another time.";
  const bool is_later = left.parting && left.parting->values.time > parting_time;
  const std::string outcome = is_later ? "removes the difference only until " + clock_label(left.parting->values.time)
                                       : "does not remove the difference";
  const std::string extent = extent_phrase(network, left);
  return fmt::format("{} {}: {}, {}.", start, outcome, extent.empty() ? "some is left" : extent,
                     left.verdict.kind == VerdictKind::rounding ? "because of rounding" : "which is unexplained");
}

}  // namespace

std::optional<PlainRun> plain_run(const RunOptions& options, const Departures& departures) {
  const auto needs = [&](Undoing undoing) {
    return std::ranges::any_of(departures.listed,
                               [undoing](const Departure& one) { return undoing_of(one) == undoing; });
  };
  PlainRun plain{options};
  std::vector<std::string_view> added;
  std::vector<std::string_view> dropped;
  const auto turn = [](bool& flag, bool wanted, std::string_view option, std::vector<std::string_view>& words) {
    if (std::exchange(flag, wanted) != wanted) words.push_back(option);
  };
  if (needs(Undoing::strict)) turn(plain.options.reading.strict, true, "--strict", added);
  if (needs(Undoing::solver)) {
    turn(plain.options.solver.rescue, false, "--no-rescue", added);
    turn(plain.options.reading.corrected, false, "--corrected", dropped);
    turn(plain.options.reading.rated_power, false, "--rated-power", dropped);
    turn(plain.options.solver.restart_pumps, false, "--restart-pumps", dropped);
  }
  if (added.empty() && dropped.empty()) return {};
  if (!added.empty()) plain.change = fmt::format("with {}{}", fmt::join(added, " "), dropped.empty() ? "" : " and ");
  if (!dropped.empty()) plain.change += fmt::format("without {}", fmt::join(dropped, " "));
  return plain;
}

Verdict judge_corrections(const ComparisonInput& input, const Comparison& comparison, const Departures& departures,
                          const std::optional<RerunFindings>& rerun) {
  const Network& network = input.reference();
  Verdict verdict = comparison.verdict;
  const Seconds parting_time = first_difference(network.times, comparison);
  const Seconds effect_time = rerun ? first_effect(network.times, comparison, *rerun) : never;
  const Departure* const undone =
      effect_time == never ? nullptr : departure_behind(departures, effect_time, network.times.report_step);
  if (!rerun || undone == nullptr) {
    const Departure* const lasting = lasting_departure(network, comparison, departures);
    if (lasting == nullptr) return verdict;
    verdict = correction_verdict(network, *lasting);
    verdict.text += " No option turns this off.";
    return verdict;
  }
  // Rounding may part the runs first, by little, and a correction later, by much.
  const bool is_main_cause = effect_time <= parting_time || 2 * rerun->against_peer.largest_difference(Field::head) <
                                                                comparison.largest_difference(Field::head);
  if (is_main_cause) {
    verdict = correction_verdict(network, *undone);
    verdict.text += ' ' + rerun_sentence(network, *rerun, parting_time);
  } else {
    verdict.text += " A later correction adds to the difference. " + to_utf8(undone->text, network.encoding);
  }
  verdict.rerun_options = rerun->change;
  verdict.rerun = rerun->against_peer.verdict.kind;
  return verdict;
}

}  // namespace loopflow
