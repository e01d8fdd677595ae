#pragma once

#include <string_view>

namespace loopflow {

/// The files in web/, joined into documents at build time: that of a run, and that of a study. Each has a mark where
/// the data go.
std::string_view page_template();
std::string_view study_template();

}  // namespace loopflow
