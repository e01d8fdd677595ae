#include "cli/run_arguments.hpp"

#include <stdexcept>

#include "platform/interrupt.hpp"

namespace loopflow::cli {

void RunArguments::add_to(std::vector<Argument>& arguments, const std::string& own_folders) {
  solver_.add_to(arguments);
  arguments.push_back({"--threads", &options_.threads, "At most this many threads (default: 2 if that is faster)"});
  arguments.push_back({"--allow-outside-paths", &options_.allow_outside_paths,
                       "Let the model name output files outside " + own_folders});
}

RunOptions RunArguments::for_model(const std::string& path) const {
  if (options_.threads < 0) throw std::invalid_argument("--threads cannot be negative");
  RunOptions options = options_;
  options.input = path;
  options.reading = solver_.reading();
  options.solver = solver_.settings();
  options.cancel = &catch_interrupts();
  return options;
}

}  // namespace loopflow::cli
