#include <cmath>

#include "io/inp/text/conventions.hpp"
#include "io/inp/text/keywords.hpp"
#include "io/inp/writing/write_sections.hpp"
#include "io/labels/labels.hpp"

namespace loopflow::inp {
namespace {

std::string_view answer_word(bool yes) { return word_for(words::no_yes, yes); }

template <class Element>
void write_selection(TextTable& out, std::string_view keyword, Selection selection,
                     const std::vector<Element>& elements) {
  if (selection != Selection::listed) return out.line(keyword, selection == Selection::all ? "ALL" : "NONE");
  // A line whose last ID starts with ALL or NONE would be taken for that word, so such IDs go before another.
  std::vector<std::string_view> lookalikes;
  std::string_view plain;
  for (const Element& element : elements) {
    if (!element.reported) continue;
    if (has_prefix(element.id, "ALL") || has_prefix(element.id, "NONE")) {
      lookalikes.push_back(element.id);
    } else {
      plain = element.id;
      out.line(keyword, plain);
    }
  }
  for (const std::string_view id : lookalikes) out.line(keyword, id, plain.empty() ? id : plain);
}

void write_field_options(TextTable& out, const ReportOptions& report) {
  const ReportOptions defaults;
  for (int i = 0; i < field_count; ++i) {
    // A link's quality has no name of its own in a file.
    if (static_cast<Field>(i) == Field::link_quality) continue;
    const FieldOptions& field = report.fields[i];
    const std::string_view name = word_for(words::report_fields, i);
    const bool has_precision = field.precision != defaults.fields[i].precision;
    if (has_precision) out.line(name, "PRECISION", field.precision);
    if (field.enabled != (has_precision || defaults.fields[i].enabled)) out.line(name, answer_word(field.enabled));
    if (std::isfinite(field.below)) out.line(name, "BELOW", field.below);
    if (std::isfinite(field.above)) out.line(name, "ABOVE", field.above);
  }
}

/// Relative to the reference if that is large enough to be read so.
std::string coefficient_text(double value, const TransportScale& scale, const Units& units) {
  const double relative = value / scale.reference;
  return exact_text(relative > scale.largest_absolute ? relative : value * units.length * units.length, value,
                    [&](double written) { return scale.to_engine(written, units); });
}

/// Without the option EPANET takes pattern 1, so to have none it must name a pattern that does not exist.
std::string default_pattern_id(const Network& network) {
  if (network.hydraulics.default_pattern != no_index) return network.patterns[network.hydraulics.default_pattern].id;
  std::string id = "1";
  for (int count = 1; network.find_pattern(id) != no_index; ++count) id = "none" + std::to_string(count);
  return id;
}

void write_quality_option(TextTable& out, const Network& network) {
  const QualityOptions& quality = network.quality;
  out.field("QUALITY");
  if (quality.kind == QualityKind::chemical)
    return out.line(quality.name.empty() ? "CHEMICAL" : quality.name, quality.unit);
  out.field(word_for(words::quality_kinds, quality.kind));
  if (quality.kind == QualityKind::trace && quality.trace_node != no_index)
    out.field(network.nodes[quality.trace_node].id);
  out.end_line();
}

void write_solver_options(TextTable& out, const HydraulicOptions& options, const Units& units) {
  const HydraulicOptions defaults;
  out.line("ACCURACY", options.accuracy);
  if (options.extra_trials < 0) out.line("UNBALANCED", "STOP");
  if (options.extra_trials >= 0) out.line("UNBALANCED", "CONTINUE", options.extra_trials);
  // The file takes only positive values here, and truncates them.
  constexpr double less_than_one = 0.5;
  out.line("TRIALS", std::max<double>(options.max_trials, less_than_one));
  out.line("CHECKFREQ", std::max<double>(options.check_frequency, less_than_one));
  out.line("MAXCHECK", std::max<double>(options.max_check, less_than_one));
  out.line("DAMPLIMIT", options.damp_limit);
  if (options.head_error_limit > 0) out.line("HEADERROR", scaled_text(options.head_error_limit, units.length));
  if (options.flow_change_limit > 0) out.line("FLOWCHANGE", scaled_text(options.flow_change_limit, units.flow));
  if (options.head_tolerance != defaults.head_tolerance) out.line("HTOL", options.head_tolerance);
  if (options.flow_tolerance != defaults.flow_tolerance) out.line("QTOL", options.flow_tolerance);
  if (options.min_gradient != defaults.min_gradient) out.line("RQTOL", options.min_gradient);
}

void write_demand_options(TextTable& out, const Network& network, const Units& units) {
  const HydraulicOptions& options = network.hydraulics;
  out.line("PATTERN", default_pattern_id(network));
  out.line("DEMAND", "MULTIPLIER", options.demand_multiplier);
  out.line("EMITTER", "EXPONENT", options.emitter_exponent);
  if (!options.emitter_backflow || options.backflow_is_stated) {
    out.line("BACKFLOW", "ALLOWED", options.emitter_backflow ? "YES" : "NO");
  }
  out.line("DEMAND", "MODEL", word_for(words::demand_models, options.demand_model));
  const std::string minimum = scaled_text(options.minimum_pressure, units.pressure);
  const std::string required = scaled_text(options.required_pressure, units.pressure);
  out.line("MINIMUM", "PRESSURE", minimum);
  // The least range is the default, and rounding might make it too small if it were written out.
  if (parse_number(required).value_or(0) - parse_number(minimum).value_or(0) >= least_pressure_range) {
    out.line("REQUIRED", "PRESSURE", required);
  }
  out.line("PRESSURE", "EXPONENT", options.pressure_exponent);
}

}  // namespace

void write_energy(TextTable& out, const Network& network) {
  const EnergyOptions& energy = network.energy;
  out.begin(Section::energy);
  out.line("GLOBAL", "EFFICIENCY", energy.efficiency);
  out.line("GLOBAL", "PRICE", energy.price);
  if (energy.price_pattern != no_index) out.line("GLOBAL", "PATTERN", network.patterns[energy.price_pattern].id);
  out.line("DEMAND", "CHARGE", energy.demand_charge);
  for (const Link& link : network.links) {
    if (!link.pump) continue;
    const Pump& pump = *link.pump;
    if (pump.price != 0) out.line("PUMP", link.id, "PRICE", pump.price);
    if (pump.price_pattern != no_index) out.line("PUMP", link.id, "PATTERN", network.patterns[pump.price_pattern].id);
    if (pump.efficiency_curve != no_index)
      out.line("PUMP", link.id, "EFFICIENCY", network.curves[pump.efficiency_curve].id);
  }
}

void write_times(TextTable& out, const Network& network) {
  const Times& times = network.times;
  out.begin(Section::times);
  out.line("DURATION", clock_label(times.duration));
  out.line("HYDRAULIC", "TIMESTEP", clock_label(times.hydraulic_step));
  out.line("QUALITY", "TIMESTEP", clock_label(times.quality_step));
  out.line("RULE", "TIMESTEP", clock_label(times.rule_step));
  out.line("PATTERN", "TIMESTEP", clock_label(times.pattern_step));
  out.line("PATTERN", "START", clock_label(times.pattern_start));
  out.line("REPORT", "TIMESTEP", clock_label(times.report_step));
  out.line("REPORT", "START", clock_label(times.report_start));
  out.line("START", "CLOCKTIME", clock_label(times.start_clock_time));
  out.line("STATISTIC", word_for(words::statistics, network.report.statistic));
}

void write_report_options(TextTable& out, const Network& network) {
  const ReportOptions& report = network.report;
  out.begin(Section::report);
  out.line("PAGE", report.page_size);
  out.line("STATUS", word_for(words::status_levels, report.status));
  out.line("SUMMARY", answer_word(report.summary));
  out.line("MESSAGES", answer_word(report.messages));
  out.line("ENERGY", answer_word(report.energy));
  if (!report.file.empty()) out.line("FILE", report.file);
  write_selection(out, "NODES", report.nodes, network.nodes);
  write_selection(out, "LINKS", report.links, network.links);
  ReportOptions fields = report;
  // The reader hides the quality of a model that has none, which is no choice of the model's.
  if (network.quality.kind == QualityKind::none) fields.field(Field::quality).enabled = true;
  write_field_options(out, fields);
}

void write_options(TextTable& out, const Network& network, const Units& units) {
  const HydraulicOptions& options = network.hydraulics;
  out.begin(Section::options);
  out.line("UNITS", word_for(words::flow_units, options.flow_unit));
  out.line("PRESSURE", word_for(words::pressure_units, options.pressure_unit));
  out.line("HEADLOSS", word_for(words::formulas, options.formula));
  out.line("SPECIFIC", "GRAVITY", options.specific_gravity);
  out.line("VISCOSITY", coefficient_text(options.viscosity, viscosity_scale, units));
  write_solver_options(out, options, units);
  write_demand_options(out, network, units);
  write_quality_option(out, network);
  out.line("DIFFUSIVITY", coefficient_text(network.quality.diffusivity, diffusivity_scale, units));
  out.line("TOLERANCE", scaled_text(network.quality.tolerance, units.quality));
  const FileOptions& files = network.files;
  if (files.hydraulics_use != HydraulicsFileUse::none) {
    out.line("HYDRAULICS", files.hydraulics_use == HydraulicsFileUse::use ? "USE" : "SAVE", files.hydraulics);
  }
  if (!files.map.empty()) out.line("MAP", files.map);
}

}  // namespace loopflow::inp
