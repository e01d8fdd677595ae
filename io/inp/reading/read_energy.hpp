#pragma once

// [ENERGY].

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

void read_energy_option(const Record& record, Network& network);

}  // namespace loopflow::inp
