#pragma once

// Loops that programs commonly write around the toolkit.

#include "benchmarks/measure/project.hpp"

namespace loopflow::measure {

/// Steady states with one junction's demand raised, as in a sensitivity study. Each pressure is read by its own call.
Work time_changing_demands(const Project& project);

/// Steady states with an emitter at another junction each time, as in a search for a leak.
Work time_moving_emitter(const Project& project);

/// Water quality one step at a time, on hydraulics that were solved beforehand.
Work time_quality_steps(const Project& project);

}  // namespace loopflow::measure
