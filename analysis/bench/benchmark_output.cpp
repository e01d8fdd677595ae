#include "analysis/bench/benchmark_output.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/compare/comparison_text.hpp"
#include "engine/solver/linear/backend.hpp"
#include "io/export/json.hpp"
#include "io/export/quantities.hpp"

namespace loopflow {
namespace {

std::string benchmark_unit(const Benchmark& benchmark, Field field) {
  Network network;
  network.hydraulics.flow_unit = benchmark.flow_unit;
  return quantity_unit(network, field);
}

std::string phases_text(std::string_view engine, const EngineTiming& timing) {
  if (timing.phases.empty()) return {};
  std::string text = fmt::format("  {} by phase\n", engine);
  for (const Phase& phase : timing.phases) {
    std::string name(phase.key);
    std::replace(name.begin(), name.end(), '_', ' ');
    text += fmt::format("    {:<20}{:>10}\n", name, readable_time(phase.seconds));
  }
  return text;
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

}  // namespace

std::string benchmark_text(const std::string& model, const Benchmark& benchmark, int repeats) {
  const RunSize& size = benchmark.size;
  std::string text = fmt::format("{}: nodes {}, links {}, loops {}; runs {}, loopflow's threads {}\n", model,
                                 size.nodes, size.links, size.loops, repeats, size.threads);
  constexpr std::string_view row = "  {:<10}{:>12}{:>9}{:>10}{:>10}{:>14}\n";
  const auto add_engine = [&](std::string_view engine, const EngineTiming& timing) {
    const auto count = [](std::optional<std::int64_t> value) { return value ? std::to_string(*value) : "?"; };
    text += fmt::format(
        fmt::runtime(row), engine, readable_time(timing.seconds), fmt::format("±{:.0f}%", 100 * timing.spread()),
        count(timing.steps), count(timing.trials),
        timing.peak_bytes > 0 ? fmt::format("{:.1f} MB", static_cast<double>(timing.peak_bytes) / 1e6) : "?");
  };
  text += fmt::format(row, "", "Median", "Spread", "Steps", "Trials", "Peak memory");
  add_engine("loopflow", benchmark.loopflow);
  if (benchmark.epanet) {
    const Agreement& agreement = benchmark.agreement;
    add_engine("EPANET", *benchmark.epanet);
    text += fmt::format(
        "  Speed-up {:.2f}\n  Largest differences: head {:.2g} {}, flow {:.2g} {}, quality {:.2g}; {}\n",
        benchmark.epanet->seconds / benchmark.loopflow.seconds, agreement.head, benchmark_unit(benchmark, Field::head),
        agreement.flow, benchmark_unit(benchmark, Field::flow), agreement.quality,
        agreement.same ? "the results are the same" : "the results DIFFER, as `loopflow compare` can explain");
  }
  if (has_cholmod())
    text += fmt::format("  CHOLMOD does {:.0f}% of the factorisation's multiply-adds\n", 100 * size.cholmod_share);
  text += phases_text("loopflow", benchmark.loopflow);
  if (benchmark.epanet) text += phases_text("EPANET", *benchmark.epanet);
  return text + '\n';
}

Json benchmark_json(const Benchmark& benchmark) {
  const RunSize& size = benchmark.size;
  Json json = {{"nodes", size.nodes},
               {"links", size.links},
               {"loops", size.loops},
               {"threads", size.threads},
               {"cholmod_share", size.cholmod_share},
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

}  // namespace loopflow
