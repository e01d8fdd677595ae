#pragma once

// Every case of a study is a network whose run starts at the study's time, from its own initial levels and statuses.

#include "engine/model/state.hpp"
#include "engine/study/cases/case_queue.hpp"

namespace loopflow {

/// The model with the levels and statuses that its ordinary run has at `time` as its initial ones, and if wanted the
/// nodes' qualities too. Throws error 213 for a time outside the run, and 110 if the run does not get that far.
Network network_at(const Network& model, Seconds time, bool with_quality, CaseQueue& queue);

/// Makes a state's levels, statuses and settings the initial ones.
void start_from(const HydraulicState& state, Network& network);

/// Sets the duration, which is 0 for a steady state, and asks for results that are good to far better than 1%.
void run_accurately_until(Seconds end, Network& network);

/// 20 psi, in ft of the network's water.
double usual_least_pressure(const Network& network);

/// The state from which a run that starts at `time` is first solved: with the demands, patterns and controls of then.
HydraulicState opening_state(const Network& network, Seconds time);

}  // namespace loopflow
