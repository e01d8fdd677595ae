#include "tests/paper/support.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "analysis/run/initial_flows.hpp"
#include "tests/support/paths.hpp"

namespace loopflow::testing {

Network paper_model(const std::string& name) {
  ReadResult model = read_inp(source_path("networks/" + name + ".inp"));
  REQUIRE(model.ok());
  return std::move(model.network);
}

std::vector<InitialFlow> paper_start(const Network& network, const std::string& name) {
  return read_initial_flows(network, source_path("networks/" + name + "-start.csv"));
}

FirstState::FirstState(const Network& network, const SolverSettings& settings, const std::vector<InitialFlow>& start) {
  Simulation simulation(network, settings, *this);
  for (const InitialFlow& given : start) simulation.set_flow(given.link, given.flow);
  outcome = simulation.solve().solve;
  state = simulation.state();
}

double largest_difference(const std::vector<double>& first, const std::vector<double>& second) {
  std::vector<double> difference = first;
  for (std::size_t i = 0; i < first.size(); ++i) difference[i] -= second[i];
  return largest_magnitude(difference);
}

const Assessment& assessment_of(const ExaminedIterate& iterate, ConstantSet set) {
  const auto found = std::find_if(iterate.assessments.begin(), iterate.assessments.end(),
                                  [&](const Assessment& assessment) { return assessment.set == set; });
  REQUIRE(found != iterate.assessments.end());
  return *found;
}

}  // namespace loopflow::testing
