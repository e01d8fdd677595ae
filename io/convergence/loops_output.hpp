#pragma once

// What `loopflow loops` prints. Both are UTF-8 and end in a newline.

#include <string>

#include "engine/convergence/loop_survey.hpp"

namespace loopflow {

std::string loops_text(const Network& network, const LoopSurvey& survey);
std::string loops_json(const Network& network, const LoopSurvey& survey);

}  // namespace loopflow
