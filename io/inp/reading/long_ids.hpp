#pragma once

#include "io/inp/reading/read_result.hpp"

namespace loopflow::inp {

/// Adds a warning for each node or link whose ID the binary file and the toolkit cannot tell from another's.
void warn_of_clashing_short_ids(ReadResult& result);

}  // namespace loopflow::inp
