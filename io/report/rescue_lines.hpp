#pragma once

#include <string>
#include <vector>

#include "engine/simulation/events.hpp"

namespace loopflow {

/// What was done in a step beyond EPANET's procedure, and why.
std::vector<std::string> rescue_lines(const Network& network, Seconds time, const StepReport& step);

}  // namespace loopflow
