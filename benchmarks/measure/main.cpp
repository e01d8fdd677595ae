// Takes one measurement for table.mjs and prints it as JSON. Whichever engine is measured, the calls are the same.

#include <fmt/core.h>

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "benchmarks/generator/random.hpp"
#include "benchmarks/measure/project.hpp"
#include "benchmarks/measure/toolkit_loops.hpp"
#include "platform/clock.hpp"
#include "platform/file_system.hpp"
#include "platform/paths.hpp"
#include "platform/process.hpp"
#include "toolkit/include/loopflow.h"

namespace loopflow::measure {
namespace {

constexpr const char* usage =
    "usage: loopflow-measure read|hydraulics|variants|demands|emitters|quality LIBRARY MODEL\n"
    "       loopflow-measure hydraulics LIBRARY MODEL LF_FACTOR\n"
    "       loopflow-measure scenarios LIBRARY MODEL COUNT\n"
    "       loopflow-measure batch LIBRARY MODEL COUNT THREADS\n"
    "       loopflow-measure process PROGRAM ARGUMENT...";

constexpr int last_pipe_type = EN_PIPE;
constexpr std::size_t id_bytes = 32;

Work time_hydraulics(const Project& project) {
  const auto next = project.function<long*>("EN_nextH");
  const auto solve = project.step_solver();
  Work work;
  LapTimer watch;
  project.call("EN_openH");
  project.call("EN_initH", 0);
  for (long step = 1; step > 0; next(&step)) solve(work);
  project.call("EN_closeH");
  work.seconds = watch.lap();
  return work;
}

struct PipeDiameter {
  int link = 0;
  double diameter = 0;
};

std::vector<PipeDiameter> pipe_diameters(const Project& project) {
  int links = 0;
  project.call("EN_getcount", int{EN_LINKCOUNT}, &links);
  std::vector<PipeDiameter> pipes;
  for (PipeDiameter pipe{1}; pipe.link <= links; ++pipe.link) {
    int type = 0;
    project.call("EN_getlinktype", pipe.link, &type);
    project.call("EN_getlinkvalue", pipe.link, int{EN_DIAMETER}, &pipe.diameter);
    if (type <= last_pipe_type) pipes.push_back(pipe);
  }
  if (pipes.empty()) throw std::runtime_error("the model has no pipes");
  return pipes;
}

/// Calls `change` ten times for each variant, and then `finish`.
template <class Change, class Finish>
void for_each_variant(const std::vector<PipeDiameter>& pipes, int variants, Change change, Finish finish) {
  constexpr int changes_per_variant = 10;
  generator::Random random(1);
  for (int variant = 0; variant < variants; ++variant) {
    for (int i = 0; i < changes_per_variant; ++i) {
      const PipeDiameter& pipe = pipes[random.below(pipes.size())];
      change(variant, pipe.link, pipe.diameter * random.between(0.8, 1.25));
    }
    finish();
  }
}

/// Steady states as an optimiser asks for them, each starting from the flows of the last.
Work time_variants(const Project& project) {
  constexpr int variants = 1000;
  const std::vector<PipeDiameter> pipes = pipe_diameters(project);
  const auto set_link_value = project.function<int, int, double>("EN_setlinkvalue");
  const auto restart = project.function<int>("EN_initH");
  const auto solve = project.step_solver();
  Work work;
  LapTimer watch;
  project.call("EN_openH");
  for_each_variant(
      pipes, variants,
      [&](int /*variant*/, int link, double diameter) { set_link_value(link, int{EN_DIAMETER}, diameter); },
      [&] {
        restart(0);
        solve(work);
      });
  project.call("EN_closeH");
  work.seconds = watch.lap();
  return work;
}

/// The same changes as a list for `loopflow batch`.
void print_scenarios(const Project& project, int count) {
  fmt::print("scenario,property,element,value\n");
  const auto print_change = [&](int variant, int link, double diameter) {
    std::array<char, id_bytes> id{};
    project.call("EN_getlinkid", link, id.data());
    fmt::print("{},diameter,{},{:.6g}\n", variant + 1, id.data(), diameter);
  };
  for_each_variant(pipe_diameters(project), count, print_change, [] {});
}

/// The same changes in one call of loopflow's own.
Work time_batch(const Project& project, int count, int threads) {
  std::vector<int> change_counts(count);
  std::vector<int> links;
  std::vector<double> diameters;
  const auto add_change = [&](int variant, int link, double diameter) {
    ++change_counts[variant];
    links.push_back(link);
    diameters.push_back(diameter);
  };
  for_each_variant(pipe_diameters(project), count, add_change, [] {});
  const std::vector<int> properties(links.size(), LF_DIAMETER);
  constexpr int columns = LF_BATCH_ENERGY_COST + 1;
  std::vector<double> results(change_counts.size() * columns);
  const int* const none = nullptr;
  project.call("LF_setoption", int{LF_THREADS}, static_cast<double>(threads));
  LapTimer watch;
  project.call("LF_batch", 0L, 0L, count, change_counts.data(), properties.data(), links.data(), none, diameters.data(),
               0, none, none, columns, results.data(), results.data());
  return {watch.lap()};
}

/// Nothing for a task that only prints.
std::optional<Work> time_toolkit(const std::vector<std::string>& words) {
  const std::string& task = words[0];
  const TemporaryFolder folder;
  const std::string report = path_in(folder.path(), "measured.rpt");
  const Project project(words[1]);
  LapTimer watch;
  project.call("EN_open", words[2].c_str(), report.c_str(), "");
  const Work reading{watch.lap()};
  if (task == "read") return reading;
  if (task == "hydraulics" && words.size() == 4) project.call("LF_setoption", int{LF_FACTOR}, std::stod(words[3]));
  if (task == "hydraulics") return time_hydraulics(project);
  if (task == "variants") return time_variants(project);
  if (task == "demands") return time_changing_demands(project);
  if (task == "emitters") return time_moving_emitter(project);
  if (task == "quality") return time_quality_steps(project);
  if (task == "batch" && words.size() == 5) return time_batch(project, std::stoi(words[3]), std::stoi(words[4]));
  if (task != "scenarios" || words.size() != 4) throw std::invalid_argument(usage);
  print_scenarios(project, std::stoi(words[3]));
  return {};
}

void print_measurement(const std::vector<std::string>& words) {
  if (words.size() >= 2 && words[0] == "process") {
    const ProgramRun run = run_program({words.begin() + 1, words.end()}, ".");
    if (run.exit_status != 0)
      throw std::runtime_error(fmt::format("{} exited with status {}", words[1], run.exit_status));
    fmt::print("{{\"seconds\": {}, \"peak_bytes\": {}}}\n", run.cost.seconds, run.cost.peak_bytes);
    return;
  }
  if (words.size() < 3) throw std::invalid_argument(usage);
  if (const std::optional<Work> work = time_toolkit(words)) {
    fmt::print("{{\"seconds\": {}, \"steps\": {}, \"trials\": {}}}\n", work->seconds, work->steps, work->trials);
  }
}

}  // namespace
}  // namespace loopflow::measure

int main(int argc, char** argv) {
  try {
    loopflow::measure::print_measurement({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "loopflow-measure: {}\n", error.what());
    return 2;
  }
}
