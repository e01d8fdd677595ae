#include "io/version.hpp"

namespace loopflow {

std::string_view version() { return LOOPFLOW_VERSION; }

}  // namespace loopflow
