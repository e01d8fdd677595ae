#pragma once

// The phrases that a comparison's verdict and its evidence share, in UTF-8.

#include <string>
#include <string_view>

#include "analysis/compare/comparison.hpp"

namespace loopflow {

/// "continuity", "head_loss", "outflow" or "tank_volume".
std::string_view equation_key(Equation equation);
/// "Head loss"
std::string_view equation_name(Equation equation);
std::string equation_unit(const Network& network, Equation equation);

/// "pump 9"
std::string element_name(const Network& network, Field field, Index element);
/// "pump 9 at 12:00:00"
std::string place_and_time(const Network& network, Field field, Index element, Seconds time);
/// "open in loopflow, closed in EPANET"
std::string both_values(const ComparisonInput& input, Field field, const ValuePair& pair);
/// "continuity by 2 L/s in node 7 at 1:00:00"
std::string breach_phrase(const Network& network, Equation equation, const Residual& residual);
/// For each equation that one run breaks and the other does not.
std::vector<std::string> breach_sentences(const ComparisonInput& input, const Comparison& comparison);
/// "heads differ by up to 67 ft", or the like for the first quantity that does not agree; empty if all do.
std::string extent_phrase(const Network& network, const Comparison& comparison);

}  // namespace loopflow
