#pragma once

#include <string>

#include "analysis/run/run.hpp"
#include "tests/support/paths.hpp"

namespace loopflow::testing {

/// The text of networks/town.inp, with more sections at its end.
std::string town_with(const std::string& sections);

/// A report without the lines that tell the date or the input's path.
std::string undated(const std::string& report);

inline bool contains(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

/// A whole run of a model's text, as model.inp, model.rpt and model.out in a folder.
struct ModelRun {
  ModelRun(const ScratchFolder& folder, const std::string& model, RunOptions options = {});

  RunSummary summary;
  /// What the two files hold afterwards; empty for one that does not exist.
  std::string report;
  std::string results;
};

}  // namespace loopflow::testing
