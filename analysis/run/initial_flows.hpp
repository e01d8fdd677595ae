#pragma once

#include <string>
#include <vector>

#include "analysis/run/run.hpp"
#include "io/convergence/flow_list.hpp"

namespace loopflow {

/// Starts a run from a list of flows.
class InitialFlowsFile final : public RunExtension {
 public:
  explicit InitialFlowsFile(std::string path) : path_(std::move(path)) {}

  /// The file is only read, but no output may take its place.
  std::vector<std::string> output_paths() const override { return {path_}; }
  void prepare(const Network& network, Report& report) override;
  void start(Simulation& simulation) override;

 private:
  std::string path_;
  std::vector<InitialFlow> flows_;
};

}  // namespace loopflow
