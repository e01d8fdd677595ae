#include "analysis/exports/exports.hpp"
#include "analysis/run/run_recorder.hpp"
#include "engine/model/error.hpp"
#include "io/export/csv_tables.hpp"
#include "platform/file_system.hpp"

namespace loopflow {
namespace {

class CsvExport : public RunExtension {
 public:
  explicit CsvExport(std::string folder) : folder_(std::move(folder)) {}

  std::vector<std::string> output_paths() const override { return {folder_ + "/nodes.csv", folder_ + "/links.csv"}; }
  bool wants_periods() const override { return true; }

  void prepare(const Network& network, Report& /*report*/) override {
    const std::error_code error = make_folder(folder_);
    if (error) throw Error(results_role.open_error, folder_ + ": " + error.message());
    tables_.emplace(network, output_paths()[0], output_paths()[1]);
  }

  void on_period(const Period& period) override {
    if (tables_) tables_->on_period(period);
  }

  void finish(const Network& /*network*/, const RunSummary& summary) override {
    if (tables_ && has_results(summary)) tables_->commit();
  }

 private:
  std::string folder_;
  std::optional<CsvTables> tables_;
};

}  // namespace

std::unique_ptr<RunExtension> csv_export(const std::string& folder) { return std::make_unique<CsvExport>(folder); }

}  // namespace loopflow
