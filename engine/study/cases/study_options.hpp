#pragma once

#include <cstddef>
#include <functional>

#include "engine/study/cases/outcome.hpp"

namespace loopflow {

struct StudyOptions {
  /// The cases start from the tank levels and statuses that the ordinary run has at this time.
  Seconds time = 0;
  /// 0 for one on each core. No result depends on it.
  int threads = 1;
  /// Called many times a second, on the thread that started the study. If it returns false, the study hands over the
  /// results that it has, and throws errc::stopped.
  std::function<bool(std::size_t done, std::size_t total)> progress;
  /// Without lanes each case goes to the ordinary solver, which is far slower.
  bool uses_lanes = true;
};

/// What a study has to tell besides its cases.
struct StudyReport {
  /// Of the network as it is.
  Outcome base = Outcome::solved;
  /// The junctions that no water reaches in it, and their demand in ft3/s.
  Index cut_off = 0;
  double cut_off_demand = 0;
  /// All the demand that it leaves unmet, as a case's is measured.
  double unmet_demand = 0;
  int threads = 1;
  /// The steady cases that the ordinary solver took.
  std::size_t solved_alone = 0;
};

}  // namespace loopflow
