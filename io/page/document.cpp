// web/data.js describes the data that a page is given.

#include "io/page/document.hpp"

#include <algorithm>
#include <cmath>

#include "io/export/quantities.hpp"
#include "io/page/page_network.hpp"
#include "io/page/template.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// A page of this size still opens at once, and can be sent by mail.
constexpr std::size_t page_byte_budget = 22'000'000;

Json page_run(const Network& network, const PageRun& run) {
  // A logarithmic plot needs no more than two decimals of the logarithm.
  const auto exponents = [](const LoggedStep& step) {
    return page_column(step.changes, [](float change) { return std::round(100 * std::log10(double{change})) / 100; });
  };
  const RunLog& log = *run.log;
  return {
      {"name", run.name},
      {"seconds", run.seconds ? Json(*run.seconds) : Json()},
      {"stepCount", log.step_count},
      {"trialCount", log.trial_count},
      {"warningCount", log.warning_count},
      {"warnings", page_column(log.warnings, [&](const std::string& text) { return to_utf8(text, network.encoding); })},
      {"stepTimes", page_column(log.steps, [](const LoggedStep& step) { return step.time; })},
      {"stepTrials", page_column(log.steps, [](const LoggedStep& step) { return step.trials; })},
      {"stepExponents", page_column(log.steps, exponents)}};
}

Json page_subject(const Network& network, const PageContents& contents) {
  Json data = page_network(network, contents.path);
  data["accuracy"] = contents.accuracy ? Json(*contents.accuracy) : Json();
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
