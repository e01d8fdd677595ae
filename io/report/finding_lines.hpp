#pragma once

// The words for what a run did beyond EPANET's procedure, and for the habits that it kept.

#include <span>
#include <string>
#include <vector>

#include "engine/simulation/events.hpp"
#include "io/diagnostics/departure.hpp"

namespace loopflow {

/// A NOTE for each topic on which findings were corrected, naming the elements.
std::vector<std::string> correction_lines(const Network& network, std::span<const Finding> findings);

/// One for each topic on which findings were not corrected.
std::vector<KeptHabit> kept_habits(const Network& network, std::span<const Finding> findings);

/// Adds the findings that were corrected.
void add_departures(const Network& network, std::span<const Finding> findings, Departures& departures);

/// Adds those of a step, and its rescue.
void add_departures(const Network& network, Seconds time, const StepReport& step, Departures& departures);

}  // namespace loopflow
