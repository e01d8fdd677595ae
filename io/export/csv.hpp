#pragma once

#include <string>
#include <string_view>

namespace loopflow {

/// A spreadsheet computes a cell that starts like a formula, quoted or not, unless an apostrophe comes first. Text that
/// starts with an apostrophe gets one too, so that a program can undo this.
inline std::string csv_text_cell(std::string text) {
  if (text.find_first_of("=+-@'\t\r") == 0) text.insert(text.begin(), '\'');
  if (text.find_first_of(",;\"\t\r\n ") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char character : text) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

/// "KEY (UNIT)", or the key alone.
inline std::string csv_heading_cell(std::string_view key, const std::string& unit) {
  const std::string heading = std::string(key) + (unit.empty() ? "" : " (" + unit + ")");
  return heading.find_first_of(",\"") == std::string::npos ? heading : csv_text_cell(heading);
}

}  // namespace loopflow
