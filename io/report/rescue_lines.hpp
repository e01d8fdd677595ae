#pragma once

#include <string>
#include <vector>

#include "engine/simulation/events.hpp"
#include "io/diagnostics/departure.hpp"

namespace loopflow {

/// What was done in a step beyond EPANET's procedure, and why.
std::vector<std::string> rescue_lines(const Network& network, Seconds time, const StepReport& step);

/// For a step that `is_rescued`.
Departure rescue_departure(const Network& network, Seconds time, const StepReport& step);

}  // namespace loopflow
