#pragma once

#include <span>

#include "io/inp/diagnostic_log.hpp"
#include "io/inp/reader.hpp"
#include "io/inp/sections.hpp"

namespace loopflow::inp {

/// Fills an empty network from a file's blocks, taking each section after those that it depends on.
void read_sections(std::span<const Block> blocks, const ReadOptions& options, Network& network, SourceLines& lines,
                   DiagnosticLog& log);

}  // namespace loopflow::inp
