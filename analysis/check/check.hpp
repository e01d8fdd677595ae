#pragma once

// Everything that can be said against a model without running it.

#include <string>
#include <string_view>
#include <vector>

#include "io/inp/reader.hpp"

namespace loopflow {

struct CheckResult {
  /// The reader's, then what prevents a run, then modelling faults.
  std::vector<Diagnostic> diagnostics;
  Index nodes = 0;
  Index links = 0;
  TextEncoding encoding;

  std::size_t count(Severity severity) const;
};

/// What prevents a run, then modelling faults, for a network that has been read with these diagnostics.
std::vector<Diagnostic> check_network(const Network& network, const SourceLines& lines,
                                      const std::vector<Diagnostic>& of_reading);

CheckResult check_inp(const std::string& path, const ReadOptions& options = {});
CheckResult check_inp_text(std::string_view bytes, const ReadOptions& options = {});

}  // namespace loopflow
