#pragma once

#include <string>
#include <vector>

#include "engine/model/network.hpp"
#include "engine/solver/interface/failure.hpp"

namespace loopflow {

/// What went wrong, where, and what to try: a sentence for each.
std::vector<std::string> failure_lines(const Network& network, const IterationFailure& failure);

}  // namespace loopflow
