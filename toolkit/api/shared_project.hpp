#pragma once

#include "epanet2_2.h"

namespace loopflow::toolkit {

/// The one project of the functions that take no handle. Their interface leaves no choice but to share it.
EN_Project shared_project();

/// The LF_ functions take a null handle for that project.
inline EN_Project or_shared(EN_Project handle) { return handle == nullptr ? shared_project() : handle; }

}  // namespace loopflow::toolkit
