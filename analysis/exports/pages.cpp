#include "analysis/exports/pages.hpp"

#include "analysis/compare/comparison_json.hpp"
#include "analysis/run/run_recorder.hpp"
#include "io/export/export_file.hpp"
#include "io/page/document.hpp"

namespace loopflow {
namespace {

/// Beyond these, loops are too small to see, and the methods take longer than the run.
constexpr Index most_links_with_loops = 20'000;
constexpr Index most_links_with_courses = 500;

/// A run's pumps, as links of the network that it is aligned to.
std::vector<PumpEnergy> aligned_pumps(const Network& network, const AlignedResults& run) {
  std::vector<PumpEnergy> pumps;
  for (Index i = 0; i < network.link_count(); ++i) {
    if (network.links[i].type != LinkType::pump) continue;
    for (const PumpEnergy& pump : run.contents().energy) {
      if (pump.link == run.own_link(i)) pumps.emplace_back(pump).link = i;
    }
  }
  return pumps;
}

class PageMaker : public RunRecorder {
 public:
  PageMaker(std::string model_path, const SolverSettings& solver, std::function<void(std::string)> take)
      : model_path_(std::move(model_path)), solver_(solver), take_(std::move(take)) {}

  bool wants_periods() const override { return true; }

  void prepare(const Network& network, Report& report) override {
    RunRecorder::prepare(network, report);
    const Times& times = network.times;
    frames_.emplace(network, 1, 1 + (times.duration - times.report_start) / times.report_step);
  }

  void on_start(const HydraulicState& state) override {
    if (state.flow.size() > most_links_with_courses) return;
    for (const double flow : state.flow) start_.push_back({static_cast<Index>(start_.size()), flow});
  }

  void on_period(const Period& period) override {
    if (frames_) frames_->add(std::array{&period});
  }

  void finish(const Network& network, const RunSummary& summary) override {
    if (!frames_ || !has_results(summary)) return;
    RunRecorder::finish(network, summary);
    for (const Diagnostic& one : summary.diagnostics)
      log().add_warning("Line " + std::to_string(one.line) + ": " + one.cause);
    PageContents contents{.path = model_path_,
                          .runs = {{"loopflow", &log(), summary.times.total, summary.energy.pumps}}};
    if (network.link_count() <= most_links_with_loops) {
      contents.loops = survey_loops(network, solver_.basis == BasisKind::automatic ? BasisKind::face : solver_.basis);
    }
    if (!start_.empty()) contents.courses = follow_methods(network, solver_, start_);
    take_(page_document(network, *frames_, contents));
  }

 private:
  std::string model_path_;
  SolverSettings solver_;
  std::function<void(std::string)> take_;
  std::optional<PageFrames> frames_;
  std::vector<InitialFlow> start_;
};

class PageExport final : public PageMaker {
 public:
  PageExport(std::string path, std::string model_path, const SolverSettings& solver)
      : PageMaker(std::move(model_path), solver, [this](const std::string& page) { write(page); }),
        path_(std::move(path)) {}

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
  PageContents contents{.path = subject, .has_model = input.model != nullptr};
  for (const std::size_t run : {0, 1}) {
    const Contender& one = input.runs[run];
    contents.runs.push_back({one.name, &one.log, one.seconds, aligned_pumps(network, run == 0 ? first : second)});
  }
  contents.comparison = comparison_json(input, comparison);
  return page_document(network, frames, contents);
}

std::unique_ptr<RunExtension> page_maker(const std::string& model_path, const SolverSettings& solver,
                                         std::function<void(std::string)> take) {
  return std::make_unique<PageMaker>(model_path, solver, std::move(take));
}

std::unique_ptr<RunExtension> page_export(const std::string& path, const std::string& model_path,
                                          const SolverSettings& solver) {
  return std::make_unique<PageExport>(path, model_path, solver);
}

}  // namespace loopflow
