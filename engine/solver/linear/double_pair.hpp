#pragma once

namespace loopflow {

/// Two numbers that one instruction adds or subtracts.
using DoublePair [[gnu::vector_size(2 * sizeof(double))]] = double;

}  // namespace loopflow
