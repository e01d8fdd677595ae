#pragma once

#include <string>

#include "engine/model/state.hpp"

namespace loopflow::testing {

struct StateTolerances {
  double flow = 1e-3;  ///< ft3/s
  double head = 0.05;  ///< ft
};

/// The first equation or valve condition that a state breaks, or an empty string. It uses the laws and no solver, and
/// takes a closed link to pass nothing.
std::string find_violation(const Network& network, const HydraulicState& state, StateTolerances tolerances = {});

}  // namespace loopflow::testing
