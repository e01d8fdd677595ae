#pragma once

#include "analysis/studies/study_request.hpp"

namespace loopflow::cli {

/// On standard output, with the worst cases.
void print_study_summary(const StudySummary& summary, const StudyRequest& request, double seconds);

}  // namespace loopflow::cli
