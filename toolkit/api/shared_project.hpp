#pragma once

#include "epanet2_2.h"

namespace loopflow::toolkit {

/// The one project of the functions that take no handle. Their interface leaves no choice but to share it.
EN_Project shared_project();

}  // namespace loopflow::toolkit
