#include "cli/solver_options.hpp"

namespace loopflow::cli {

void SolverOptions::add_to(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {
          {"--space", &space_, "The unknowns of Newton's step", false, {"auto", "loops", "nodes"}},
          {"--no-rescue", &no_rescue_, "Give up, or stop at a false solution, where EPANET does"},
          {"--strict", &reading_.strict, "Refuse input that EPANET 2.3.5 refuses"},
          {"--rated-power", &reading_.rated_power, "Run a metric POWER pump at its rating, as EPANET 2.2 does"},
      });
}

SolverSettings SolverOptions::settings() const {
  SolverSettings settings;
  if (space_ == "loops") settings.space = Space::loops;
  if (space_ == "nodes") settings.space = Space::nodes;
  settings.rescue = !no_rescue_;
  return settings;
}

}  // namespace loopflow::cli
