#pragma once

#include <string_view>

namespace loopflow {

/// loopflow's own version, as MAJOR.MINOR.PATCH.
std::string_view version();

}  // namespace loopflow
