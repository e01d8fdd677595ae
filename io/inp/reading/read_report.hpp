#pragma once

// [REPORT].

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

void read_report_option(const Record& record, Network& network);

}  // namespace loopflow::inp
