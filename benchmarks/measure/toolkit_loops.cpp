#include "benchmarks/measure/toolkit_loops.hpp"

#include "benchmarks/generator/random.hpp"
#include "platform/clock.hpp"

namespace loopflow::measure {
namespace {

int count_of(const Project& project, int kind) {
  int count = 0;
  project.call("EN_getcount", kind, &count);
  return count;
}

/// Solves with `increase` added to one junction's property, which then gets its value back, and so on for others.
template <class Read>
Work time_each_junction(const Project& project, int property, double increase, Read read_results) {
  constexpr int cases = 300;
  const int junctions = count_of(project, EN_NODECOUNT) - count_of(project, EN_TANKCOUNT);
  const auto get = project.function<int, int, double*>("EN_getnodevalue");
  const auto set = project.function<int, int, double>("EN_setnodevalue");
  const auto restart = project.function<int>("EN_initH");
  const auto solve = project.step_solver();
  generator::Random random(1);
  Work work;
  LapTimer watch;
  project.call("EN_openH");
  for (int round = 0; round < cases; ++round) {
    const int junction = 1 + static_cast<int>(random.below(junctions));
    double before = 0;
    get(junction, property, &before);
    set(junction, property, before + increase);
    restart(0);
    solve(work);
    read_results();
    set(junction, property, before);
  }
  project.call("EN_closeH");
  work.seconds = watch.lap();
  return work;
}

}  // namespace

Work time_changing_demands(const Project& project) {
  constexpr double added_demand = 5;  // in the model's unit
  const int nodes = count_of(project, EN_NODECOUNT);
  const auto get = project.function<int, int, double*>("EN_getnodevalue");
  return time_each_junction(project, EN_BASEDEMAND, added_demand, [&] {
    double pressure = 0;
    for (int node = 1; node <= nodes; ++node) get(node, EN_PRESSURE, &pressure);
  });
}

Work time_moving_emitter(const Project& project) {
  constexpr double coefficient = 0.5;  // in the model's units
  return time_each_junction(project, EN_EMITTER, coefficient, [] {});
}

Work time_quality_steps(const Project& project) {
  const auto run = project.function<long*>("EN_runQ");
  const auto step = project.function<long*>("EN_stepQ");
  const auto get = project.function<int, int, double*>("EN_getnodevalue");
  project.call("EN_solveH");
  double quality = 0;
  Work work;
  LapTimer watch;
  project.call("EN_openQ");
  project.call("EN_initQ", 0);
  for (long time = 0, left = 1; left > 0; ++work.steps) {
    run(&time);
    get(1, EN_QUALITY, &quality);
    step(&left);
  }
  project.call("EN_closeQ");
  work.seconds = watch.lap();
  return work;
}

}  // namespace loopflow::measure
