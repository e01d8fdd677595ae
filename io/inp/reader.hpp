#pragma once

// Reads EPANET's .inp format. Bad input never throws: it is described in the result.

#include <string>
#include <string_view>

#include "io/inp/reading/read_result.hpp"

namespace loopflow {

/// As in EPANET, reading does not check that the network can be simulated: see validate() and describe_faults().
ReadResult read_inp(const std::string& path, const ReadOptions& options = {});

/// The same for the bytes of a file.
ReadResult read_inp_text(std::string_view bytes, const ReadOptions& options = {});

/// Applies one line of [REPORT]. Returns 0 or the line's error code.
int read_report_line(Network& network, std::string_view line);

/// Appends the rules in `text`, written as in [RULES]. Returns 0, or the first error's code and changes nothing.
int read_rules(Network& network, std::string_view text);

// These read the lines of [CONTROLS] or [RULES] into a list, and count lines from the start of `text`.
std::vector<Diagnostic> parse_controls(const Network& network, std::string_view text, std::vector<Control>& controls);
std::vector<Diagnostic> parse_rules(const Network& network, std::string_view text, std::vector<Rule>& rules);

/// 0 if none of them is an error.
int first_error_code(const std::vector<Diagnostic>& diagnostics);

}  // namespace loopflow
