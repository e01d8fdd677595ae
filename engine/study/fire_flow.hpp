#pragma once

// The largest extra flow at a junction that keeps some limits. It follows no pattern, and neither it nor any other
// demand depends on pressure. Values are in ft and ft3/s.

#include <optional>
#include <span>

#include "engine/study/cases/study_options.hpp"
#include "engine/study/lanes/variation.hpp"

namespace loopflow {

struct FireFlowOptions {
  /// 20 psi at the hydrant and in the system, no limit on velocity, and 10,000 gpm at most.
  explicit FireFlowOptions(const Network& network);

  FireLimits limits;
  double cap;
};

struct Hydrant {
  Index junction = no_index;
  /// A flow whose pressure is wanted too. One above the cap raises the cap for this hydrant.
  std::optional<double> needed;
};

/// A pressure is NaN at a junction that is cut off, and everything is if the case has failed.
struct FireFlow {
  Outcome outcome = Outcome::solved;
  double static_pressure = 0;
  AvailableFlow available;
  double needed_pressure = 0;
};

/// Passes on the results in the order of the hydrants, each with its position among them.
StudyReport study_fire_flow(const Network& model, const StudyOptions& study, const FireFlowOptions& options,
                            std::span<const Hydrant> hydrants,
                            const std::function<void(std::size_t, const FireFlow&)>& take);

}  // namespace loopflow
