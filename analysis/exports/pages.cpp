#include "analysis/exports/pages.hpp"

#include "analysis/compare/comparison_json.hpp"
#include "analysis/run/run_recorder.hpp"
#include "io/export/export_file.hpp"
#include "io/page/document.hpp"

namespace loopflow {
namespace {

class PageExport : public RunRecorder {
 public:
  PageExport(std::string path, std::string model_path) : path_(std::move(path)), model_path_(std::move(model_path)) {}

  std::vector<std::string> output_paths() const override { return {path_}; }
  bool wants_periods() const override { return true; }

  void prepare(const Network& network, Report& report) override {
    RunRecorder::prepare(network, report);
    file_.emplace(path_);
    const Times& times = network.times;
    frames_.emplace(network, 1, 1 + (times.duration - times.report_start) / times.report_step);
  }

  void on_period(const Period& period) override {
    if (frames_) frames_->add(std::array{&period});
  }

  void finish(const Network& network, const RunSummary& summary) override {
    if (!file_ || !frames_ || !has_results(summary)) return;
    RunRecorder::finish(network, summary);
    add_input_warnings(log(), summary.diagnostics);
    const PageRun run{.name = "loopflow", .log = &log(), .seconds = summary.times.total};
    file_->write(page_document(network, *frames_,
                               {.path = model_path_, .accuracy = network.hydraulics.accuracy, .runs = {run}}));
    file_->commit();
  }

 private:
  static void add_input_warnings(RunLog& log, const std::vector<Diagnostic>& diagnostics) {
    for (const Diagnostic& one : diagnostics) log.add_warning("Line " + std::to_string(one.line) + ": " + one.cause);
  }

  std::string path_;
  std::string model_path_;
  std::optional<ExportFile> file_;
  std::optional<PageFrames> frames_;
};

}  // namespace

std::string comparison_page(const ComparisonInput& input, const Comparison& comparison, const std::string& subject) {
  const Network& network = input.reference();
  AlignedResults first(network, *input.runs[0].results);
  AlignedResults second(network, *input.runs[1].results);
  PageFrames frames(network, 2, comparison.periods);
  for (const Seconds time : common_times(first, second)) {
    first.load(time);
    second.load(time);
    frames.add(std::array{&first.period(), &second.period()});
  }
  PageContents contents{.path = subject};
  if (input.model != nullptr) contents.accuracy = network.hydraulics.accuracy;
  for (const Contender& run : input.runs) contents.runs.push_back({run.name, &run.log, run.seconds});
  contents.comparison = comparison_json(input, comparison);
  return page_document(network, frames, contents);
}

std::unique_ptr<RunExtension> page_export(const std::string& path, const std::string& model_path) {
  return std::make_unique<PageExport>(path, model_path);
}

}  // namespace loopflow
