#pragma once

// Hardy Cross's working as a textbook sets it out: for each trial and loop, a row for each link and one for the sums.

#include <string>
#include <string_view>
#include <vector>

#include "engine/model/network.hpp"
#include "engine/solver/interface/loop_working.hpp"

namespace loopflow {

constexpr std::string_view loop_table_headings =
    "time,trial,loop,term,id,sign,flow,head_loss,gradient,relaxation,correction,next_flow\n";

/// One trial, in the model's units.
std::string loop_table_csv(const Network& network, Seconds time, int trial, const LoopWorking& working);
/// The same as lines of the report.
std::vector<std::string> loop_table_lines(const Network& network, Seconds time, int trial, const LoopWorking& working);

}  // namespace loopflow
