#pragma once

#include <span>

#include "io/diagnostics/diagnostic_log.hpp"
#include "io/inp/reading/read_result.hpp"
#include "io/inp/text/sections.hpp"

namespace loopflow::inp {

/// Fills an empty network from a file's blocks, taking each section after those that it depends on.
void read_sections(std::span<const Block> blocks, const ReadOptions& options, Network& network, SourceLines& lines,
                   DiagnosticLog& log);

}  // namespace loopflow::inp
