#include "analysis/run/run_files.hpp"

#include "engine/model/error.hpp"
#include "io/report/tables.hpp"
#include "io/results/words.hpp"
#include "platform/file_identity.hpp"
#include "platform/file_system.hpp"
#include "platform/paths.hpp"

namespace loopflow {

void refuse_to_overwrite_model(const std::string& path) {
  constexpr int identical_file_names = 301;
  if (same_letters(extension_of(path), ".inp") && is_existing_file(path)) {
    throw Error(identical_file_names, "the output " + path + " would overwrite a model; the input comes first");
  }
}

RunFiles::RunFiles(const RunOptions& options, std::vector<std::string> other_outputs)
    : options_(&options), claimed_(std::move(other_outputs)) {
  claimed_.insert(claimed_.begin(), {options.input, options.report, options.output});
}

void RunFiles::open_report() {
  require_distinct_files(claimed_);
  for (const std::string& output : std::span(claimed_).subspan(1)) refuse_to_overwrite_model(output);
  if (options_->report.empty() || is_null_device(options_->report)) return;
  report_existed_ = is_existing_file(options_->report);
  report_.emplace(options_->report, report_role);
}

void RunFiles::claim(const std::string& path) {
  claimed_.push_back(path);
  require_distinct_files(claimed_);
}

// A relative path starts from the working folder, as in EPANET, if that keeps it within bounds.
std::string RunFiles::place_model_output(const std::string& named, FileRole role) const {
  const std::string& input = options_->input;
  const std::string& report = options_->report;
  if (options_->allow_outside_paths || is_null_device(named)) return named;
  for (const std::string& path : {named, path_beside(report, named), path_beside(input, named)}) {
    if (lies_beside(path, input) || lies_beside(path, report)) return path;
  }
  throw Error(role.open_error,
              "the model names " + named +
                  ", which is outside its own and the report's folder; --allow-outside-paths permits that");
}

std::string RunFiles::find_saved_hydraulics(const std::string& named) {
  for (const std::string& path : {named, path_beside(options_->report, named), path_beside(options_->input, named)}) {
    if (!is_existing_file(path)) continue;
    claimed_.insert(claimed_.begin(), path);
    require_distinct_files(claimed_);
    return path;
  }
  return named;
}

void RunFiles::open_for(const Network& network) {
  if (!network.report.file.empty()) {
    const std::string path = place_model_output(network.report.file, report_role);
    // As in EPANET, the tables then stay in the main report.
    if (!same_file(path, options_->input) && !same_file(path, options_->report)) {
      refuse_to_overwrite_model(path);
      claim(path);
      separate_report_.emplace(path, report_role);
    }
  }
  if (network.files.hydraulics_use == HydraulicsFileUse::save) {
    const std::string path = place_model_output(network.files.hydraulics, hydraulics_role);
    claim(path);
    refuse_to_overwrite_model(path);
    hydraulics_.emplace(path, hydraulics_role);
  }
  if (!options_->output.empty() && !is_null_device(options_->output)) {
    results_.emplace(options_->output, results_role, OutputFile::Access::random);
  } else if (separate_report_ || (report_ && wants_result_tables(network))) {
    scratch_results_ = File::scratch(results_role);
  }
}

void RunFiles::commit(std::optional<OutputFile>& output) {
  if (output) output->commit();
}

void RunFiles::commit_results() {
  commit_each({[this] { commit(results_); }, [this] { commit(separate_report_); }});
}

}  // namespace loopflow
