#include "platform/console.hpp"

#include <unistd.h>

namespace loopflow {

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

std::vector<std::string> start_program(int count, char** arguments) { return {arguments, arguments + count}; }

std::string with_native_line_ends(std::string text) { return text; }

}  // namespace loopflow
