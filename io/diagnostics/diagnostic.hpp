#pragma once

// What is wrong with a model, and the two ways to print it.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/validate.hpp"

namespace loopflow {

enum class Severity : std::uint8_t { warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  int code = 0;         ///< EPANET's error code; 0 for a warning
  int line = 0;         ///< from 1; 0 if it concerns no one line
  std::string heading;  ///< an error in EPANET's words: "Error 203: undefined node J9 in [PIPES] section:"
  std::string cause;    ///< in plain words, with the remedy if one is known
  std::string text;     ///< the line as written
  int offset = 0;       ///< the bytes of `text` that are at fault
  int length = 0;
  /// A warning of skipped text that may explain the errors, and is to be shown before them.
  bool is_likely_cause = false;
};

/// The line on which each element is defined.
struct SourceLines {
  std::vector<int> nodes;
  std::vector<int> links;
  std::vector<int> patterns;
  std::vector<int> curves;
  /// The line that states the flow unit; 0 if none does.
  int flow_unit = 0;

  /// 0 if unknown.
  int of(ElementKind kind, Index element) const;
};

/// An error for each of a validation's faults. Its overall code is the caller's to report.
std::vector<Diagnostic> describe_faults(const Network& network, const Validation& validation,
                                        const SourceLines& lines = {});

/// For the report, without its indent: EPANET's lines, then one with the line number and the cause.
std::vector<std::string> report_lines(const Diagnostic& diagnostic);

/// For a terminal, in UTF-8, as a compiler would: "FILE:LINE: error 203: cause", the text, a marker. Ends in a newline.
std::string compiler_message(const Diagnostic& diagnostic, std::string_view file, const TextEncoding& encoding = {});

}  // namespace loopflow
