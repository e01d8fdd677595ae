#pragma once

#include <string_view>

namespace loopflow {

/// The files in web/, joined into one document at build time. It has a mark where the data go.
std::string_view page_template();

}  // namespace loopflow
