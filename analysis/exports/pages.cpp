#include "analysis/exports/pages.hpp"

#include "analysis/compare/comparison_json.hpp"
#include "analysis/run/run_recorder.hpp"
#include "io/export/export_file.hpp"
#include "io/page/document.hpp"

namespace loopflow {
namespace {

class PageMaker : public RunRecorder {
 public:
  PageMaker(std::string model_path, std::function<void(std::string)> take)
      : model_path_(std::move(model_path)), take_(std::move(take)) {}

  bool wants_periods() const override { return true; }

  void prepare(const Network& network, Report& report) override {
    RunRecorder::prepare(network, report);
    const Times& times = network.times;
    frames_.emplace(network, 1, 1 + (times.duration - times.report_start) / times.report_step);
  }

  void on_period(const Period& period) override {
    if (frames_) frames_->add(std::array{&period});
  }

  void finish(const Network& network, const RunSummary& summary) override {
    if (!frames_ || !has_results(summary)) return;
    RunRecorder::finish(network, summary);
    for (const Diagnostic& one : summary.diagnostics)
      log().add_warning("Line " + std::to_string(one.line) + ": " + one.cause);
    const PageRun run{.name = "loopflow", .log = &log(), .seconds = summary.times.total};
    take_(page_document(network, *frames_,
                        {.path = model_path_, .accuracy = network.hydraulics.accuracy, .runs = {run}}));
  }

 private:
  std::string model_path_;
  std::function<void(std::string)> take_;
  std::optional<PageFrames> frames_;
};

class PageExport final : public PageMaker {
 public:
  PageExport(std::string path, std::string model_path)
      : PageMaker(std::move(model_path), [this](const std::string& page) { write(page); }), path_(std::move(path)) {}

  std::vector<std::string> output_paths() const override { return {path_}; }

  void prepare(const Network& network, Report& report) override {
    file_.emplace(path_);
    PageMaker::prepare(network, report);
  }

 private:
  void write(const std::string& page) {
    file_->write(page);
    file_->commit();
  }

  std::string path_;
  std::optional<ExportFile> file_;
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

std::unique_ptr<RunExtension> page_maker(const std::string& model_path, std::function<void(std::string)> take) {
  return std::make_unique<PageMaker>(model_path, std::move(take));
}

std::unique_ptr<RunExtension> page_export(const std::string& path, const std::string& model_path) {
  return std::make_unique<PageExport>(path, model_path);
}

}  // namespace loopflow
