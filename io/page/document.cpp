// web/data.js describes the data that a page is given.

#include "io/page/document.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/units.hpp"
#include "io/convergence/certificate_output.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/method_names.hpp"
#include "io/page/page_network.hpp"
#include "io/page/template.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// A page of this size still opens at once, and can be sent by mail.
constexpr std::size_t page_byte_budget = 22'000'000;

/// A logarithmic plot needs no more than two decimals of the logarithm.
double page_exponent(double value) { return std::round(100 * std::log10(value)) / 100; }

Json page_pump(const PumpEnergy& pump) {
  const std::vector figures{pump.usage,          pump.efficiency,     pump.intensity,
                            pump.mean_kilowatts, pump.peak_kilowatts, pump.cost_per_day};
  return {{"link", pump.link},
          {"figures", page_column(figures, [](double figure) { return json_number(static_cast<float>(figure)); })}};
}

Json page_loops(const LoopSurvey& survey) {
  const auto links = [](const LoopSurvey::Loop& loop) {
    return page_column(loop.links, [](Arc arc) { return arc.sign() > 0 ? arc.edge() : -1 - arc.edge(); });
  };
  return {{"basis", basis_name(survey.basis)},
          {"links", page_column(survey.loops, links)},
          {"joinsSources",
           page_column(survey.loops, [](const LoopSurvey::Loop& loop) { return loop.sources.has_value(); })}};
}

Json page_course(const Network& network, const MethodCourse& course) {
  constexpr std::array outcomes{"converges", "diverges", "unfinished"};
  const double length = Units(network).length;
  return {
      {"name", std::string(method_name(course.method)) + (course.is_relaxed ? ", relaxation auto" : "")},
      {"exponents", page_column(course.residual_norms, [length](double norm) { return page_exponent(norm * length); })},
      {"outcome", outcomes[static_cast<std::size_t>(course.outcome)]},
      {"certified", course.certified_trial ? Json(*course.certified_trial) : Json()},
      {"theorem", theorem_name(course.theorem)}};
}

Json page_run(const Network& network, const PageRun& run) {
  const auto exponents = [](const LoggedStep& step) { return page_column(step.changes, page_exponent); };
  const RunLog& log = *run.log;
  return {
      {"name", run.name},
      {"seconds", run.seconds ? Json(*run.seconds) : Json()},
      {"stepCount", log.step_count},
      {"trialCount", log.trial_count},
      {"warningCount", log.warning_count},
      {"warnings", page_column(log.warnings, [&](const std::string& text) { return to_utf8(text, network.encoding); })},
      {"pumps", page_column(run.pumps, page_pump)},
      {"stepTimes", page_column(log.steps, [](const LoggedStep& step) { return step.time; })},
      {"stepTrials", page_column(log.steps, [](const LoggedStep& step) { return step.trials; })},
      {"stepExponents", page_column(log.steps, exponents)}};
}

Json page_subject(const Network& network, const PageContents& contents) {
  Json data = page_network(network, contents.path);
  data["accuracy"] = contents.has_model ? Json(network.hydraulics.accuracy) : Json();
  data["startClock"] = contents.has_model ? Json(network.times.start_clock_time) : Json();
  data["intensityUnit"] = is_metric(network.hydraulics.flow_unit) ? "kWh/m3" : "kWh/Mgal";
  data["loops"] = contents.loops ? page_loops(*contents.loops) : Json();
  data["courses"] =
      page_column(contents.courses, [&](const MethodCourse& course) { return page_course(network, course); });
  data["comparison"] = contents.comparison;
  data["runs"] = page_column(contents.runs, [&](const PageRun& run) { return page_run(network, run); });
  return data;
}

std::string page_quantity_name(const Network& network, Field field) {
  const QualityOptions& quality = network.quality;
  if (!is_quality_field(field)) return std::string(quantity_name(field));
  if (quality.kind == QualityKind::age) return "Water age";
  return to_utf8(
      quality.kind == QualityKind::trace ? "Water from " + network.nodes[quality.trace_node].id : quality.name,
      network.encoding);
}

}  // namespace

std::string page_document(const Network& network, const PageFrames& frames, const PageContents& contents) {
  Json data = page_subject(network, contents);
  const std::size_t used = page_template().size() + json_text(data).size();
  PackedFrames packed = frames.pack(page_byte_budget - std::min(used, page_byte_budget));
  data["times"] = packed.times;
  data["periodCount"] = frames.period_count();
  data["stride"] = packed.stride;
  data["quantities"] = page_column(packed.series, [&network](const PackedSeries& series) {
    return Json{{"key", quantity_key(series.field)},
                {"name", page_quantity_name(network, series.field)},
                {"unit", quantity_unit(network, series.field)},
                {"kind", is_node_field(series.field) ? "node" : "link"},
                {"decimals", series.decimals},
                {"packed", series.runs}};
  });
  return filled_page(page_template(), data);
}

}  // namespace loopflow
