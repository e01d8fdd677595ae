#include <fmt/core.h>

#include "analysis/exports/exports.hpp"
#include "analysis/run/run_recorder.hpp"
#include "engine/model/error.hpp"
#include "io/export/geojson.hpp"
#include "io/export/geojson_file.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {
namespace {

constexpr int illegal_option_value = 213;

class GeoJsonExport : public RunExtension {
 public:
  GeoJsonExport(std::string path, GeoJsonOptions options) : path_(std::move(path)), options_(std::move(options)) {}

  std::vector<std::string> output_paths() const override { return {path_}; }
  bool wants_periods() const override { return true; }

  void prepare(const Network& network, Report& /*report*/) override {
    const Times& times = network.times;
    time_ = options_.time.value_or(times.report_start);
    if (time_ < times.report_start || time_ > times.duration || (time_ - times.report_start) % times.report_step != 0) {
      throw Error(
          illegal_option_value,
          fmt::format("{} is not a reporting time: the model reports every {} from {} to {}", clock_label(time_),
                      clock_label(times.report_step), clock_label(times.report_start), clock_label(times.duration)));
    }
    file_.emplace(path_);
    if (const std::optional<std::string> warning = missing_crs_warning(network, options_.crs)) warnings_ = {*warning};
  }

  std::vector<std::string> warnings() const override { return warnings_; }

  void on_period(const Period& period) override {
    if (period.time == time_) chosen_ = period;
  }

  void finish(const Network& network, const RunSummary& summary) override {
    if (!file_ || !has_results(summary)) return;
    if (!chosen_) {
      throw Error(illegal_option_value, fmt::format("the run stopped at {}, so it has no results at {} for {}",
                                                    clock_label(summary.simulated), clock_label(time_), path_));
    }
    write_geojson(network, *chosen_, options_.crs, *file_);
    file_->commit();
  }

 private:
  std::string path_;
  GeoJsonOptions options_;
  Seconds time_ = 0;
  std::vector<std::string> warnings_;
  std::optional<ExportFile> file_;
  std::optional<Period> chosen_;
};

}  // namespace

std::unique_ptr<RunExtension> geojson_export(const std::string& path, const GeoJsonOptions& options) {
  return std::make_unique<GeoJsonExport>(path, options);
}

}  // namespace loopflow
