#pragma once

// A CSV file of starting flows: a link's ID and its flow, in the model's unit, on each line. A heading is optional.

#include <string>
#include <string_view>
#include <vector>

#include "engine/convergence/certificate.hpp"
#include "io/run/run.hpp"

namespace loopflow {

/// Throws an Error that names the file, the line and the cause.
std::vector<InitialFlow> read_initial_flows(const Network& network, const std::string& path);
std::vector<InitialFlow> parse_initial_flows(const Network& network, std::string_view bytes, const std::string& name);

/// Starts a run from such a file.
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
