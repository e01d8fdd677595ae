#include "io/inp/reading/read_options.hpp"

#include <algorithm>

#include "io/inp/text/conventions.hpp"
#include "io/inp/text/spelling.hpp"
#include "io/inp/text/unit_words.hpp"

namespace loopflow::inp {

/// In the order of `option_words`. From `gravity` on they take a number, up to `required` after a second word.
enum class OptionsReader::Option : std::uint8_t {
  units,
  head_loss,
  hydraulics,
  quality,
  map,
  unbalanced,
  pattern,
  backflow,
  pressure,
  demand,
  verify,
  segments,
  gravity,
  emitter,
  minimum,
  required,
  tolerance,
  diffusivity,
  damp_limit,
  flow_change,
  head_error,
  viscosity,
  trials,
  accuracy,
  head_tolerance,
  flow_tolerance,
  min_gradient,
  check_frequency,
  max_check,
};

namespace {

constexpr Keyword option_words[] = {{"UNITS", 4},
                                    {"HEADLOSS", 5},
                                    {"HYDRAULICS", 4},
                                    words::quality,
                                    "MAP",
                                    {"UNBALANCED", 4},
                                    words::pattern,
                                    {"BACKFLOW", 4},
                                    words::pressure,
                                    words::demand,
                                    {"VERIFY", 4},
                                    {"SEGMENTS", 4},
                                    {"SPECIFIC", 4},
                                    {"EMITTER", 4},
                                    {"MINIMUM", 4},
                                    {"REQUIRED", 3},
                                    {"TOLERANCE", 5},
                                    {"DIFFUSIVITY", 4},
                                    "DAMPLIMIT",
                                    "FLOWCHANGE",
                                    "HEADERROR",
                                    {"VISCOSITY", 4},
                                    {"TRIALS", 5},
                                    {"ACCURACY", 4},
                                    "HTOL",
                                    "QTOL",
                                    "RQTOL",
                                    "CHECKFREQ",
                                    "MAXCHECK"};

int to_count(double value) {
  constexpr double largest = 1e9;
  return static_cast<int>(std::clamp(value, -largest, largest));
}

bool has_value(const Record& record, int field) {
  if (record.size() <= field)
    record.skip(whole_line, "option '{}' has no value; skipped", record.fields(0, record.last()));
  return record.size() > field;
}

/// The value in the second field: one of EPANET's keywords, or a spelling that `spelt` knows.
template <class Enum>
Enum read_spelt_choice(const Record& record, Keywords keywords, std::string_view subject,
                       std::optional<Enum> (*spelt)(std::string_view)) {
  const std::optional<Enum> meant = record.find(1, keywords) ? std::nullopt : spelt(record[1]);
  if (!meant) return record.choice<Enum>(1, keywords, subject);
  record.tolerate(213, 1, fmt::format("read as {}", word_for(keywords, *meant)), "EPANET has no {} '{}'", subject,
                  record[1]);
  return *meant;
}

void skip_unknown_option(const Record& record) {
  if (record.size() == 1) return record.warn(0, "unknown option '{}' in [OPTIONS]; skipped", record[0]);
  // To skip a line such as "FLOW_UNITS LPS" would change the meaning of every number.
  const std::string_view value = record[record.last()];
  for (const Keywords decisive : {Keywords(words::flow_units), Keywords(words::formulas)}) {
    const std::optional<int> found = record.find(record.last(), decisive);
    if (!found || decisive[*found].word.size() != value.size()) continue;
    record.fail(202, 1, "unknown option '{}'; if it is meant for EPANET write {} {}, and otherwise remove it",
                record[0], decisive.data() == words::formulas ? "HEADLOSS" : "UNITS", value);
  }
  const std::optional<double> number = parse_number(record[1]);
  record.skip_unknown_keyword(!number ? 202 : *number > 0 ? 201 : 213, number > 0 ? whole_line : 1, option_words);
}

}  // namespace

void OptionsReader::read(const Record& record) {
  const std::optional<int> found = record.find(0, option_words);
  if (!found) return skip_unknown_option(record);
  const auto option = static_cast<Option>(*found);
  if (option == Option::verify || option == Option::segments) {
    return record.skip(0, "as in EPANET, the old option '{}' is skipped", record[0]);
  }
  if (option == Option::emitter && record.is(1, "BACK")) {
    record.tolerate(202, 2, "read as BACKFLOW ALLOWED", "EMITTER BACKFLOW is not EPANET's name for this option");
    return read_choice(record, Option::backflow);
  }
  if (option == Option::backflow && record.size() > 2 && !record.is(1, "ALLOW")) {
    return record.skip_unknown_keyword(202, 1, {});
  }
  const bool has_two_words = (option >= Option::gravity && option <= Option::required) ||
                             (option == Option::pressure && record.is(1, "EXP")) ||
                             (option == Option::demand && !record.is(1, "MODEL"));
  if (!has_value(record, has_two_words ? 2 : 1)) return;
  if (has_two_words && !record.is(1, second_word_of(option))) {
    if (!parse_number(record[2])) return record.skip_unknown_keyword(202, 2, {});
    record.warn(1, "as in EPANET, '{}' is read as {} {}", record.fields(0, 1), word_for(option_words, option),
                second_word_of(option).word);
  }
  if (has_two_words || option > Option::required) return read_number(record, option, has_two_words ? 2 : 1);
  read_choice(record, option);
}

Keyword OptionsReader::second_word_of(Option option) {
  if (option == Option::gravity) return {"GRAVITY", 4};
  if (option == Option::demand) return {"MULTIPLIER", 4};
  return option == Option::minimum || option == Option::required ? Keyword("PRESSURE", 4) : Keyword("EXPONENT", 3);
}

void OptionsReader::read_choice(const Record& record, Option option) {
  static constexpr Keyword file_uses[] = {"USE", "SAVE"};
  static constexpr Keyword stop_continue[] = {"STOP", {"CONTINUE", 4}};
  HydraulicOptions& options = network_.hydraulics;
  const bool needs_third_field = option == Option::hydraulics || option == Option::backflow || option == Option::demand;
  if (needs_third_field && !has_value(record, 2)) return;
  switch (option) {
    case Option::units: read_flow_unit(record); break;
    case Option::pressure:
      pressure_unit_ = read_spelt_choice(record, words::pressure_units, "pressure unit", pressure_unit_spelt);
      break;
    case Option::head_loss:
      options.formula = read_spelt_choice(record, words::formulas, "head-loss formula", formula_spelt);
      record.expect(2, {"WILLIAMS", "WEISBACH"});
      formula_line_ = record.line_number();
      break;
    case Option::hydraulics:
      network_.files.hydraulics_use = record.choice<bool>(1, file_uses, "use of a hydraulics file")
                                          ? HydraulicsFileUse::save
                                          : HydraulicsFileUse::use;
      network_.files.hydraulics = record.word(2);
      break;
    case Option::quality: read_quality(record); break;
    case Option::map: network_.files.map = record.word(1); break;
    case Option::pattern: record.word(1); break;
    case Option::unbalanced:
      options.extra_trials =
          record.choice<bool>(1, stop_continue, "action") ? to_count(leading_integer(record[2])) : -1;
      if (options.extra_trials >= 0 && parse_number(record[2])) record.word(2);
      break;
    case Option::demand:
      options.demand_model = record.choice<DemandModel>(2, words::demand_models, "demand model");
      break;
    case Option::backflow:
      options.emitter_backflow = record.choice<bool>(2, words::no_yes, "answer");
      options.backflow_is_stated = true;
      break;
    default: break;
  }
}

void OptionsReader::read_number(const Record& record, Option option, int field) {
  constexpr double finest_accuracy = 1e-5;
  constexpr double coarsest_accuracy = 0.1;
  HydraulicOptions& options = network_.hydraulics;
  const auto positive = [&] { return record.positive(field, "the value", 213); };
  const auto non_negative = [&] { return record.non_negative(field, "the value", 213); };
  switch (option) {
    case Option::minimum:
    case Option::required: read_pressure_limit(record, option, field); break;
    case Option::pressure: options.pressure_exponent = non_negative(); break;
    case Option::demand: set_demand_multiplier(record, positive()); break;
    case Option::gravity: options.specific_gravity = positive(); break;
    case Option::emitter: options.emitter_exponent = positive(); break;
    case Option::tolerance: network_.quality.tolerance = non_negative(); break;
    case Option::diffusivity: diffusivity_ = non_negative(); break;
    case Option::damp_limit: options.damp_limit = record.number(field); break;
    case Option::flow_change: options.flow_change_limit = non_negative(); break;
    case Option::head_error: options.head_error_limit = non_negative(); break;
    case Option::viscosity: viscosity_ = positive(); break;
    case Option::trials: options.max_trials = to_count(positive()); break;
    case Option::accuracy: options.accuracy = std::clamp(positive(), finest_accuracy, coarsest_accuracy); break;
    case Option::head_tolerance: options.head_tolerance = positive(); break;
    case Option::flow_tolerance: options.flow_tolerance = positive(); break;
    case Option::min_gradient:
      if (positive() >= 1) record.fail(213, whole_line, "RQTOL must be less than 1");
      options.min_gradient = positive();
      break;
    case Option::check_frequency: options.check_frequency = to_count(positive()); break;
    case Option::max_check: options.max_check = to_count(positive()); break;
    default: break;
  }
}

void OptionsReader::read_flow_unit(const Record& record) {
  network_.hydraulics.flow_unit =
      record.is(1, "SI") ? FlowUnit::lps : read_spelt_choice(record, words::flow_units, "flow unit", flow_unit_spelt);
  flow_unit_line_ = record.line_number();
}

void OptionsReader::read_quality(const Record& record) {
  QualityOptions& quality = network_.quality;
  const std::optional<int> kind = record.find(1, words::quality_kinds);
  if (kind == static_cast<int>(QualityKind::trace)) record.require(3, "QUALITY TRACE and a node");
  quality.kind = kind ? static_cast<QualityKind>(*kind) : QualityKind::chemical;
  // The name and unit are the two lines of the report's column heading.
  if (!kind) {
    quality.name = record.word(1);
    if (record.size() > 2) quality.unit = record.word(2);
  } else if (quality.kind == QualityKind::age) {
    quality.name = "AGE";
    quality.unit = "hrs";
  } else if (quality.kind == QualityKind::trace) {
    quality.name = "% from";
    quality.unit = record.word(2);
  }
  // EPANET's editor leaves the unit of a chemical after any kind.
  record.expect(record.last(), {"MG/L", "HRS", "HOURS", "%", "N/A"});
  if (quality.kind != QualityKind::chemical) record.expect(record.last(), {"UG/L"});
}

void OptionsReader::read_pressure_limit(const Record& record, Option option, int field) {
  const double pressure = record.non_negative(field, "the pressure", 213);
  double minimum = network_.hydraulics.minimum_pressure;
  double required = network_.hydraulics.required_pressure;
  (option == Option::minimum ? minimum : required) = pressure;
  if (option == Option::minimum && required == least_pressure_range) {
    required += minimum;
  } else if (required - minimum < least_pressure_range) {
    record.fail(208, field, "the required pressure must exceed the minimum pressure by at least {}",
                least_pressure_range);
  }
  network_.hydraulics.minimum_pressure = minimum;
  network_.hydraulics.required_pressure = required;
}

void OptionsReader::finish() {
  HydraulicOptions& options = network_.hydraulics;
  QualityOptions& quality = network_.quality;
  options.pressure_unit =
      pressure_unit_.value_or(is_metric(options.flow_unit) ? PressureUnit::meters : PressureUnit::psi);
  const Units units(network_);
  options.viscosity = viscosity_scale.to_engine(viscosity_, units);
  options.minimum_pressure /= units.pressure;
  options.required_pressure /= units.pressure;
  options.flow_change_limit /= units.flow;
  options.head_error_limit /= units.length;
  quality.diffusivity = diffusivity_scale.to_engine(diffusivity_, units);
  quality.tolerance /= units.quality;
}

void OptionsReader::read_references(const Record& record) {
  if (record.is(0, words::quality) && record.is(1, "TRACE") && record.size() > 2) {
    network_.quality.trace_node = record.node(2, 212);
  }
  if (record.is(0, words::pattern) && record.size() > 1) read_default_pattern(record);
}

/// EPANET's editor names pattern 1 here whether or not there is one, so an unknown pattern is no error.
void OptionsReader::read_default_pattern(const Record& record) {
  network_.hydraulics.default_pattern = network_.find_pattern(record[1]);
  if (network_.hydraulics.default_pattern != no_index || record[1] == "1") return;
  const auto follows_default = [](const Demand& demand) { return demand.pattern == no_index && demand.base != 0; };
  const auto has_default_demand = [&](const Node& node) { return std::ranges::any_of(node.demands, follows_default); };
  if (network_.patterns.empty() || std::ranges::none_of(network_.nodes, has_default_demand)) return;
  NearMiss near(record[1]);
  for (const Pattern& pattern : network_.patterns) near.offer(pattern.id);
  record.warn(1, "pattern '{}' is not defined, so as in EPANET the demands without a pattern are constant{}", record[1],
              near.best().empty() ? "" : fmt::format("; did you mean '{}'?", near.best()));
}

void OptionsReader::set_demand_multiplier(const Record& record, double multiplier) {
  if (record.line_number() < multiplier_line_) return;
  multiplier_line_ = record.line_number();
  network_.hydraulics.demand_multiplier = multiplier;
}

FlowUnit OptionsReader::flow_unit_at(int line) const {
  return line > flow_unit_line_ ? network_.hydraulics.flow_unit : HydraulicOptions().flow_unit;
}

HeadLossFormula OptionsReader::formula_at(int line) const {
  return line > formula_line_ ? network_.hydraulics.formula : HydraulicOptions().formula;
}

}  // namespace loopflow::inp
