#pragma once

// The self-contained web page. It takes plain data, and does not know who computed them.

#include <optional>
#include <string>
#include <vector>

#include "engine/convergence/course.hpp"
#include "engine/convergence/loop_survey.hpp"
#include "engine/simulation/energy.hpp"
#include "io/export/json.hpp"
#include "io/page/frames.hpp"
#include "io/results/run_log.hpp"

namespace loopflow {

struct PageRun {
  std::string name;
  const RunLog* log = nullptr;
  /// How long it took, if that is known.
  std::optional<double> seconds;
  /// Their links are those of the page's network.
  std::vector<PumpEnergy> pumps;
};

struct PageContents {
  /// The file that the page is about.
  std::string path;
  /// Otherwise the network is what a binary file tells of it.
  bool has_model = true;
  /// In the order of the frames' runs.
  std::vector<PageRun> runs;
  /// As `compare --json` prints it; null on the page of one run.
  Json comparison;
  std::optional<LoopSurvey> loops;
  std::vector<MethodCourse> courses;
};

std::string page_document(const Network& network, const PageFrames& frames, const PageContents& contents);

}  // namespace loopflow
