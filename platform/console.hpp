#pragma once

#include <cstdio>

namespace loopflow {

/// Whether a person reads the stream as it is written.
bool is_terminal(std::FILE* stream);

}  // namespace loopflow
