// Time parameters, which the solvers read afresh at each step, and the figures of a run.

#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/property.hpp"

namespace loopflow::toolkit {
namespace {

using TimeParameter = Property<Project&, Seconds>;
using TimeTable = PropertyTable<Project&, EN_NEXTEVENTTANK + 1, Seconds>;
using StatisticTable = PropertyTable<Project&, EN_LEAKAGELOSS + 1>;

/// A step is positive, and no longer than those that it subdivides.
template <Seconds Times::*Step>
constexpr TimeParameter step_parameter() {
  return {[](Project& project) { return project.network.times.*Step; },
          [](Project& project, Seconds value) {
            require(value > 0, errc::bad_option_value);
            Times& times = project.network.times;
            times.*Step = value;
            times.hydraulic_step = std::min({times.hydraulic_step, times.pattern_step, times.report_step});
            if (Step == &Times::hydraulic_step || Step == &Times::quality_step) {
              times.quality_step = std::min(times.quality_step, times.hydraulic_step);
            }
            if (Step == &Times::rule_step) times.rule_step = std::min(value, times.hydraulic_step);
          }};
}

template <Seconds Times::*Start>
constexpr TimeParameter start_parameter() {
  return {[](Project& project) { return project.network.times.*Start; },
          [](Project& project, Seconds value) {
            require(Start != &Times::start_clock_time || value <= seconds_per_day, errc::bad_option_value);
            project.network.times.*Start = value;
          }};
}

/// The event that `find` looks for in the simulation. Without one, only the hydraulic step is known.
NextEvent upcoming(Project& project, NextEvent (Simulation::*find)() const) {
  const Simulation* simulation = project.hydraulics.simulation();
  return simulation ? (simulation->*find)() : NextEvent{.delay = project.network.times.hydraulic_step};
}

constexpr TimeTable time_parameters = [] {
  TimeTable table;
  table[EN_DURATION] = {[](Project& project) { return project.network.times.duration; },
                        [](Project& project, Seconds value) {
                          Times& times = project.network.times;
                          times.duration = value;
                          if (times.report_start > value) times.report_start = 0;
                        }};
  table[EN_HYDSTEP] = step_parameter<&Times::hydraulic_step>();
  table[EN_QUALSTEP] = step_parameter<&Times::quality_step>();
  table[EN_PATTERNSTEP] = step_parameter<&Times::pattern_step>();
  table[EN_REPORTSTEP] = step_parameter<&Times::report_step>();
  table[EN_RULESTEP] = step_parameter<&Times::rule_step>();
  table[EN_PATTERNSTART] = start_parameter<&Times::pattern_start>();
  table[EN_REPORTSTART] = start_parameter<&Times::report_start>();
  table[EN_STARTTIME] = start_parameter<&Times::start_clock_time>();
  table[EN_STATISTIC] = {[](Project& project) { return static_cast<Seconds>(project.network.report.statistic); },
                         [](Project& project, Seconds value) {
                           require(value <= EN_RANGE, errc::bad_option_value);
                           project.network.report.statistic = static_cast<Statistic>(value);
                         }};
  table[EN_HTIME] = {[](Project& project) { return project.hydraulics.time(); },
                     [](Project& project, Seconds value) { project.hydraulics.set_time(value); }};
  table[EN_QTIME] = {[](Project& project) { return project.quality.time(); },
                     [](Project& project, Seconds value) { project.quality.set_time(value); }};
  table[EN_PERIODS] = {[](Project& project) { return Seconds{project.quality.period_count()}; }};
  table[EN_HALTFLAG] = {[](Project& project) {
    const Simulation* solved = project.hydraulics.solved_simulation();
    return Seconds{solved != nullptr && solved->last_step().halted};
  }};
  table[EN_NEXTEVENT] = {[](Project& project) { return upcoming(project, &Simulation::next_tank_event).delay; }};
  table[EN_NEXTEVENTTANK] = {
      [](Project& project) { return Seconds{upcoming(project, &Simulation::next_tank_event).element + 1}; }};
  return table;
}();

const StepReport& last_step(Project& project) {
  static const StepReport none;
  const Simulation* solved = project.hydraulics.solved_simulation();
  return solved ? solved->last_step() : none;
}

Imbalance last_imbalance(Project& project) {
  Simulation* solved = project.hydraulics.solved_simulation();
  return solved ? solved->imbalance() : Imbalance{};
}

constexpr StatisticTable run_statistics = [] {
  StatisticTable table;
  table[EN_ITERATIONS] = {[](Project& project) { return number_of(last_step(project).solve.trials); }};
  table[EN_RELATIVEERROR] = {[](Project& project) { return last_step(project).solve.relative_flow_change; }};
  table[EN_MAXHEADERROR] = {[](Project& project) { return last_imbalance(project).head_error * project.units.length; }};
  table[EN_MAXFLOWCHANGE] = {[](Project& project) { return last_imbalance(project).flow_change * project.units.flow; }};
  table[EN_DEFICIENTNODES] = {[](Project& project) { return number_of(last_step(project).deficient_nodes); }};
  table[EN_DEMANDREDUCTION] = {[](Project& project) { return last_step(project).demand_reduction; }};
  table[EN_LEAKAGELOSS] = {[](Project& project) {
    const Simulation* solved = project.hydraulics.solved_simulation();
    return solved ? solved->leakage_loss() : 0;
  }};
  table[EN_MASSBALANCE] = {[](Project& project) {
    const QualitySimulation* quality = project.quality.simulation();
    return quality ? quality->mass_balance().ratio() : 0;
  }};
  return table;
}();

}  // namespace

extern "C" {

int EN_gettimeparam(EN_Project handle, int parameter, long* out_value) {
  return answer(handle, out_value, [&](Project& project) { return time_parameters.getter(parameter)(project); });
}

int EN_settimeparam(EN_Project handle, int parameter, long value) {
  return with_project(handle, [&](Project& project) {
    constexpr Seconds longest_time = Seconds{1} << 60;  // so that sums of times cannot overflow
    require(value >= 0 && value <= longest_time, errc::bad_option_value);
    time_parameters.setter(parameter)(project, value);
  });
}

int EN_timetonextevent(EN_Project handle, int* out_event, long* out_delay, int* out_index) {
  return with_project(handle, [&](Project& project) {
    const NextEvent event = upcoming(project, &Simulation::next_event);
    output(out_event) = static_cast<int>(event.cause);
    output(out_delay) = event.delay;
    output(out_index) = event.element + 1;
  });
}

int EN_getstatistic(EN_Project handle, int statistic, double* out_value) {
  return answer(handle, out_value, [&](Project& project) { return run_statistics.getter(statistic)(project); });
}

}  // extern "C"
}  // namespace loopflow::toolkit
