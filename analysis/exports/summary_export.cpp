#include "analysis/exports/exports.hpp"
#include "analysis/run/run_recorder.hpp"
#include "io/export/export_file.hpp"
#include "io/export/summary_json.hpp"

namespace loopflow {
namespace {

class SummaryExport : public RunRecorder {
 public:
  SummaryExport(std::string path, std::string model_path)
      : path_(std::move(path)), model_path_(std::move(model_path)) {}

  std::vector<std::string> output_paths() const override { return {path_}; }

  void prepare(const Network& network, Report& report) override {
    RunRecorder::prepare(network, report);
    file_.emplace(path_);
  }

  void finish(const Network& network, const RunSummary& summary) override {
    // This error may mean that the path is the model's own.
    constexpr int identical_file_names = 301;
    if (summary.error == identical_file_names) return;
    RunRecorder::finish(network, summary);
    if (!file_) file_.emplace(path_);
    file_->write(summary_json(network, model_path_, summary, log()));
    file_->commit();
  }

 private:
  std::string path_;
  std::string model_path_;
  std::optional<ExportFile> file_;
};

}  // namespace

std::unique_ptr<RunExtension> summary_export(const std::string& path, const std::string& model_path) {
  return std::make_unique<SummaryExport>(path, model_path);
}

}  // namespace loopflow
