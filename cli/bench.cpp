// The `bench` command.

#include <fmt/core.h>

#include <memory>

#include "analysis/bench/benchmark_output.hpp"
#include "cli/commands.hpp"
#include "cli/run_arguments.hpp"
#include "cli/trouble.hpp"
#include "io/export/json.hpp"
#include "io/text.hpp"
#include "io/version.hpp"

namespace loopflow::cli {
namespace {

struct BenchRequest {
  std::vector<std::string> models;
  std::string epanet;
  int repeats = 5;
  bool json = false;
  RunArguments running;
};

int carry_out_bench(const BenchRequest& request) {
  if (request.repeats < 1) throw std::invalid_argument("--repeats must be 1 or more");
  const std::optional<Peer> peer = request.epanet.empty() ? std::nullopt : Peer::at(request.epanet);
  if (!request.epanet.empty() && !peer) {
    throw std::invalid_argument("there is no library (libepanet2.so, epanet2.dll) or program (runepanet) at " +
                                request.epanet);
  }
  int status = 0;
  Json entries = Json::array();
  for (const std::string& model : request.models) {
    Json entry = {{"model", to_utf8(model)}};
    const std::optional<std::string> failure = failure_of([&] {
      const Benchmark benchmark = run_benchmark(request.running.for_model(model), peer, request.repeats);
      entry.update(benchmark_json(benchmark));
      if (!request.json) fmt::print("{}", benchmark_text(model, benchmark, request.repeats));
    });
    if (failure) {
      entry["error"] = *failure;
      fmt::print(stderr, "loopflow: {} was not timed: {}\n", model, *failure);
      status = exit_trouble;
    }
    entries.push_back(std::move(entry));
  }
  if (request.json)
    fmt::print("{}\n", json_text({{"version", version()}, {"repeats", request.repeats}, {"models", entries}}, 2));
  return status;
}

}  // namespace

Command bench_command() {
  const auto request = std::make_shared<BenchRequest>();
  Command command{
      .name = "bench",
      .summary = "Time models, beside your own EPANET",
      .arguments = {{"MODEL", &request->models, "The .inp files", true},
                    {"--epanet", &request->epanet, "EPANET's libepanet2.so or epanet2.dll, or its runepanet"},
                    {"--repeats", &request->repeats, "Timed runs of each engine"},
                    {"--json", &request->json, "Print JSON"}},
      .run = [request] { return carry_out_bench(*request); },
      .failure_status = exit_trouble};
  request->running.add_to(command.arguments, "the temporary folder");
  return command;
}

}  // namespace loopflow::cli
