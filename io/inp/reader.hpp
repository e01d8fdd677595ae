#pragma once

// Reads EPANET's .inp format. Bad input never throws: it is described in the result.

#include <string>
#include <string_view>
#include <vector>

#include "engine/model/network.hpp"
#include "io/inp/diagnostic.hpp"

namespace loopflow {

struct ReadOptions {
  /// Refuse what EPANET 2.3.5 refuses, even where the meaning is plain.
  bool strict = false;
  /// Give a metric POWER pump its rating, not the 1.34 times as much that EPANET 2.3.5 gives it.
  bool rated_power = false;
  /// For a network that is to be edited: keep unconnected junctions without demand, and unused curves as they are.
  bool keep_unused = false;
};

struct ReadResult {
  /// After errors, whatever could be read. Every index in it is valid even then.
  Network network;
  /// Errors and warnings, in the order of their lines.
  std::vector<Diagnostic> diagnostics;
  SourceLines lines;
  /// What EN_open returns: 0; 200 if any diagnostic is an error; 302 if the file cannot be read.
  int code = 0;

  bool ok() const { return code == 0; }
};

/// As in EPANET, reading does not check that the network can be simulated: see validate() and describe_faults().
ReadResult read_inp(const std::string& path, const ReadOptions& options = {});

/// The same for the bytes of a file.
ReadResult read_inp_text(std::string_view bytes, const ReadOptions& options = {});

/// Applies one line of [REPORT]. Returns 0 or the line's error code.
int read_report_line(Network& network, std::string_view line);

/// Appends the rules in `text`, written as in [RULES]. Returns 0, or the first error's code and changes nothing.
int read_rules(Network& network, std::string_view text);

}  // namespace loopflow
