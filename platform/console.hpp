#pragma once

#include <cstdio>
#include <string>
#include <vector>

namespace loopflow {

/// Whether a person reads the stream as it is written.
bool is_terminal(std::FILE* stream);

/// Written to a terminal, it wipes the line that the cursor is on. Older Windows consoles know no escape sequences.
inline std::string line_wiper() {
  constexpr std::size_t least_width = 79;
  return '\r' + std::string(least_width, ' ') + '\r';
}

/// For the start of `main`, with its arguments: makes the terminal show UTF-8, and returns the command line in it. On
/// Windows, whose shells leave that to a program, a pattern such as *.inp becomes the models that it matches.
std::vector<std::string> start_program(int count, char** arguments);

/// Text with the line ends that this system's text files have.
std::string with_native_line_ends(std::string text);

}  // namespace loopflow
