#include "tests/support/model_run.hpp"

#include <sstream>

namespace loopflow::testing {

std::string town_with(const std::string& sections) {
  const std::string town = read_file(source_path("networks/town.inp"));
  return town.substr(0, town.rfind("[END]")) + sections + "\n";
}

std::string undated(const std::string& report) {
  std::istringstream lines(report);
  std::string kept;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  Page 1 ") || line.starts_with("  Analysis ") || contains(line, "Input Data File")) continue;
    kept.append(line).append("\n");
  }
  return kept;
}

ModelRun::ModelRun(const ScratchFolder& folder, const std::string& model, RunOptions options) {
  options.input = folder.write("model.inp", model);
  options.report = folder.path("model.rpt");
  options.output = folder.path("model.out");
  summary = run_model(options);
  if (path_exists(options.report)) report = read_file(options.report);
  if (path_exists(options.output)) results = read_file(options.output);
}

}  // namespace loopflow::testing
