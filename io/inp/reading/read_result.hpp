#pragma once

// What a reading is asked for, and what it gives.

#include <optional>
#include <vector>

#include "engine/model/network.hpp"
#include "io/diagnostics/departure.hpp"
#include "io/diagnostics/diagnostic.hpp"

namespace loopflow {

struct ReadOptions {
  /// Refuse what EPANET 2.3.5 refuses, even where the meaning is plain.
  bool strict = false;
  /// Give a metric POWER pump its rating, not the 1.34 times as much that EPANET 2.3.5 gives it.
  bool rated_power = false;
  /// For a network that is to be edited: keep unconnected junctions without demand, and unused curves as they are.
  bool keep_unused = false;
  /// Sets HydraulicOptions::corrected.
  bool corrected = false;
  /// That of the file, unless it is UTF-16 or UTF-32. Without one it is guessed.
  std::optional<TextEncoding> encoding;
};

struct ReadResult {
  /// After errors, whatever could be read. Every index in it is valid even then.
  Network network;
  /// Errors and warnings, in the order of their lines, but for the likely causes of errors, which come first.
  std::vector<Diagnostic> diagnostics;
  SourceLines lines;
  /// What EN_open returns: 0; 200 if any diagnostic is an error; 302 if the file cannot be read.
  int code = 0;
  /// What is read otherwise than EPANET 2.3.5 reads it, or though EPANET refuses it.
  Departures departures;

  bool ok() const { return code == 0; }
};

}  // namespace loopflow
