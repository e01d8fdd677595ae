#pragma once

// What is wrong with a file's division into sections.

#include <span>
#include <string_view>
#include <vector>

#include "io/diagnostics/diagnostic_log.hpp"
#include "io/inp/text/sections.hpp"

namespace loopflow::inp {

/// Reports the headings that are unknown or misspelt, and the text that belongs to no section. A strict reading makes
/// the misspelt ones unknown.
void check_headings(std::string_view text, std::vector<Block>& blocks, bool strict, DiagnosticLog& log);

/// If there are errors, puts before them the warnings about skipped text that is misspelt, or defines what they miss.
void put_causes_first(std::span<const Block> blocks, std::vector<Diagnostic>& diagnostics);

}  // namespace loopflow::inp
