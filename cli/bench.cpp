// The `bench` command.

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "cli/commands.hpp"
#include "cli/side_by_side.hpp"
#include "io/compare/benchmark.hpp"
#include "io/compare/comparison_text.hpp"
#include "io/export/json.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"
#include "io/version.hpp"

namespace loopflow::cli {
namespace {

struct BenchRequest {
  std::vector<std::string> models;
  std::string epanet;
  int repeats = 5;
  bool json = false;
  SideBySideOptions running;
};

std::string benchmark_unit(const Benchmark& benchmark, Field field) {
  Network network;
  network.hydraulics.flow_unit = benchmark.flow_unit;
  return quantity_unit(network, field);
}

void print_phases(std::string_view engine, const EngineTiming& timing) {
  if (timing.phases.empty()) return;
  fmt::print("  {} by phase\n", engine);
  for (const Phase& phase : timing.phases) {
    std::string name(phase.key);
    std::replace(name.begin(), name.end(), '_', ' ');
    fmt::print("    {:<20}{:>10}\n", name, readable_time(phase.seconds));
  }
}

void print_benchmark(const std::string& model, const Benchmark& benchmark, int repeats) {
  const RunSize& size = benchmark.size;
  fmt::print("{}: nodes {}, links {}, loops {}; runs {}, loopflow's threads {}\n", model, size.nodes, size.links,
             size.loops, repeats, size.threads);
  constexpr std::string_view row = "  {:<10}{:>12}{:>9}{:>10}{:>10}{:>14}\n";
  const auto print_engine = [row](std::string_view engine, const EngineTiming& timing) {
    const auto count = [](std::optional<std::int64_t> value) { return value ? std::to_string(*value) : "?"; };
    fmt::print(fmt::runtime(row), engine, readable_time(timing.seconds), fmt::format("±{:.0f}%", 100 * timing.spread()),
               count(timing.steps), count(timing.trials),
               fmt::format("{:.1f} MB", static_cast<double>(timing.peak_bytes) / 1e6));
  };
  fmt::print(row, "", "Median", "Spread", "Steps", "Trials", "Peak memory");
  print_engine("loopflow", benchmark.loopflow);
  if (benchmark.epanet) {
    const Agreement& agreement = benchmark.agreement;
    print_engine("EPANET", *benchmark.epanet);
    fmt::print("  Speed-up {:.2f}\n  Largest differences: head {:.2g} {}, flow {:.2g} {}, quality {:.2g}; {}\n",
               benchmark.epanet->seconds / benchmark.loopflow.seconds, agreement.head,
               benchmark_unit(benchmark, Field::head), agreement.flow, benchmark_unit(benchmark, Field::flow),
               agreement.quality,
               agreement.same ? "the results are the same" : "the results DIFFER, as `loopflow compare` can explain");
  }
  print_phases("loopflow", benchmark.loopflow);
  if (benchmark.epanet) print_phases("EPANET", *benchmark.epanet);
  fmt::print("\n");
}

Json timing_json(const EngineTiming& timing) {
  const auto count = [](std::optional<std::int64_t> value) { return value ? Json(*value) : Json(); };
  Json phases = Json::object();
  for (const Phase& phase : timing.phases) phases[std::string(phase.key)] = phase.seconds;
  return {{"seconds", timing.seconds},       {"spread", timing.spread()},
          {"fastest", timing.fastest},       {"slowest", timing.slowest},
          {"steps", count(timing.steps)},    {"trials", count(timing.trials)},
          {"peak_bytes", timing.peak_bytes}, {"phases", phases}};
}

Json benchmark_json(const Benchmark& benchmark) {
  const RunSize& size = benchmark.size;
  Json json = {{"nodes", size.nodes},
               {"links", size.links},
               {"loops", size.loops},
               {"threads", size.threads},
               {"loopflow", timing_json(benchmark.loopflow)}};
  if (!benchmark.epanet) return json;
  const Agreement& agreement = benchmark.agreement;
  json["epanet"] = timing_json(*benchmark.epanet);
  json["speed_up"] = benchmark.epanet->seconds / benchmark.loopflow.seconds;
  json["same"] = agreement.same;
  json["largest_difference"] = {{"head", agreement.head},
                                {"head_unit", benchmark_unit(benchmark, Field::head)},
                                {"flow", agreement.flow},
                                {"flow_unit", benchmark_unit(benchmark, Field::flow)},
                                {"quality", agreement.quality}};
  return json;
}

int carry_out_bench(const BenchRequest& request) {
  if (request.repeats < 1) throw std::invalid_argument("--repeats must be 1 or more");
  const std::optional<Peer> peer = request.epanet.empty() ? std::nullopt : Peer::at(request.epanet);
  if (!request.epanet.empty() && !peer) {
    throw std::invalid_argument("there is no library (libepanet2.so) or program (runepanet) at " + request.epanet);
  }
  int status = 0;
  Json entries = Json::array();
  for (const std::string& model : request.models) {
    Json entry = {{"model", to_utf8(model)}};
    const std::optional<std::string> failure = failure_of([&] {
      const Benchmark benchmark = run_benchmark(request.running.for_model(model), peer, request.repeats);
      entry.update(benchmark_json(benchmark));
      if (!request.json) print_benchmark(model, benchmark, request.repeats);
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
  Command command{.name = "bench",
                  .summary = "Time models, beside your own EPANET",
                  .arguments = {{"MODEL", &request->models, "The .inp files", true},
                                {"--epanet", &request->epanet, "EPANET's libepanet2.so, or its runepanet"},
                                {"--repeats", &request->repeats, "Timed runs of each engine"},
                                {"--json", &request->json, "Print JSON"}},
                  .run = [request] { return carry_out_bench(*request); },
                  .failure_status = exit_trouble};
  request->running.add_to(command.arguments);
  return command;
}

}  // namespace loopflow::cli
