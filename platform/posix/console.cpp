#include "platform/console.hpp"

#include <unistd.h>

namespace loopflow {

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

}  // namespace loopflow
