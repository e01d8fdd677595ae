#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/run/run.hpp"
#include "platform/output_file.hpp"

namespace loopflow {

/// Throws error 301 for an output that is an existing .inp file. Arguments in the wrong order must not cost a model.
void refuse_to_overwrite_model(const std::string& path);

/// The files that one run writes. None takes the place of an earlier file before it is committed.
class RunFiles {
 public:
  /// `other_outputs` are paths that the run's extensions write.
  RunFiles(const RunOptions& options, std::vector<std::string> other_outputs);

  /// Refuses outputs that would overwrite the model or each other, and opens the report.
  void open_report();
  /// Opens the binary file and the files that the model names.
  void open_for(const Network& network);
  /// The file that HYDRAULICS USE names, looked for where HYDRAULICS SAVE may have put it.
  std::string find_saved_hydraulics(const std::string& named);

  // Each is null if there is none.
  File* report() { return file_of(report_); }
  /// The binary file, or a scratch file if only the report's tables need one.
  File* results() { return scratch_results_ ? &*scratch_results_ : file_of(results_); }
  File* separate_report() { return file_of(separate_report_); }
  File* hydraulics() { return file_of(hydraulics_); }

  bool report_would_replace_another() const { return report_existed_; }

  void commit_report() { commit(report_); }
  void commit_results();
  void commit_hydraulics() { commit(hydraulics_); }

 private:
  static File* file_of(std::optional<OutputFile>& output) { return output ? &output->file() : nullptr; }
  static void commit(std::optional<OutputFile>& output);

  std::string place_model_output(const std::string& named, FileRole role) const;
  void claim(const std::string& path);

  const RunOptions* options_;
  std::vector<std::string> claimed_;
  bool report_existed_ = false;
  std::optional<OutputFile> report_;
  std::optional<OutputFile> results_;
  std::optional<File> scratch_results_;
  std::optional<OutputFile> separate_report_;
  std::optional<OutputFile> hydraulics_;
};

}  // namespace loopflow
