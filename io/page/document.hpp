#pragma once

// The self-contained web page. It takes plain data, and does not know who computed them.

#include <optional>
#include <string>
#include <vector>

#include "io/export/json.hpp"
#include "io/page/frames.hpp"
#include "io/results/run_log.hpp"

namespace loopflow {

struct PageRun {
  std::string name;
  const RunLog* log = nullptr;
  /// How long it took, if that is known.
  std::optional<double> seconds;
};

struct PageContents {
  /// The file that the page is about.
  std::string path;
  /// The model's, if there is a model.
  std::optional<double> accuracy;
  /// In the order of the frames' runs.
  std::vector<PageRun> runs;
  /// As `compare --json` prints it; null on the page of one run.
  Json comparison;
};

std::string page_document(const Network& network, const PageFrames& frames, const PageContents& contents);

}  // namespace loopflow
