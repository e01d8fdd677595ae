#include "analysis/run/initial_flows.hpp"

namespace loopflow {

void InitialFlowsFile::prepare(const Network& network, Report& /*report*/) {
  flows_ = read_initial_flows(network, path_);
}

void InitialFlowsFile::start(Simulation& simulation) {
  for (const InitialFlow& given : flows_) simulation.set_flow(given.link, given.flow);
}

}  // namespace loopflow
