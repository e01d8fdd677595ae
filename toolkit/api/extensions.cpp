// loopflow's own additions.

#include "io/version.hpp"
#include "loopflow.h"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/property.hpp"
#include "toolkit/api/shared_project.hpp"

namespace loopflow::toolkit {
namespace {

static_assert(LF_HARDY_CROSS_NODE == static_cast<int>(Method::hardy_cross_node));
static_assert(LF_BASIS_FUNDAMENTAL == static_cast<int>(BasisKind::fundamental));
static_assert(LF_SPACE_NODES == static_cast<int>(Space::nodes));
static_assert(LF_FACTOR_BUILTIN == static_cast<int>(FactorKind::builtin));

using Preference = Property<Preferences&>;
using PreferenceTable = PropertyTable<Preferences&, LF_FACTOR + 1>;
using FigureTable = PropertyTable<const SolverFigures&, LF_CHOLMOD_SHARE + 1>;

constexpr int most_trials = 1'000'000'000;
constexpr int most_threads = 1024;

/// A whole number from 0 to `Last`, at the end of a path of members.
template <auto Last, auto... Path>
constexpr Preference choice() {
  return {[](Preferences& chosen) { return number_of((chosen.*....*Path)); },
          [](Preferences& chosen, double value) {
            require(value == rounded(value), errc::bad_option_value);
            (chosen.*....*Path) = enumerator(rounded(value), Last, errc::bad_option_value);
          }};
}

constexpr PreferenceTable preference_table = [] {
  PreferenceTable table;
  table[LF_METHOD] = choice<Method::hardy_cross_node, &Preferences::solver, &SolverSettings::method>();
  table[LF_BASIS] = choice<BasisKind::fundamental, &Preferences::solver, &SolverSettings::basis>();
  table[LF_SPACE] = choice<Space::nodes, &Preferences::solver, &SolverSettings::space>();
  table[LF_FACTOR] = choice<FactorKind::builtin, &Preferences::solver, &SolverSettings::factor>();
  table[LF_RESCUE] = choice<true, &Preferences::solver, &SolverSettings::rescue>();
  table[LF_MAX_TRIALS] = choice<most_trials, &Preferences::solver, &SolverSettings::max_trials>();
  table[LF_THREADS] = choice<most_threads, &Preferences::threads>();
  table[LF_STRICT] = choice<true, &Preferences::reading, &ReadOptions::strict>();
  table[LF_RATED_POWER] = choice<true, &Preferences::reading, &ReadOptions::rated_power>();
  table[LF_CORRECTED] = choice<true, &Preferences::reading, &ReadOptions::corrected>();
  table[LF_KEEP_UNUSED] = choice<true, &Preferences::reading, &ReadOptions::keep_unused>();
  table[LF_RELAXATION] = {[](Preferences& chosen) { return chosen.solver.relaxation; },
                          [](Preferences& chosen, double value) {
                            require(value >= automatic_relaxation && value < 2, errc::bad_option_value);
                            chosen.solver.relaxation = value;
                          }};
  return table;
}();

template <auto Member>
double figure(const SolverFigures& figures) {
  return static_cast<double>(figures.*Member);
}

constexpr FigureTable figure_table = [] {
  FigureTable table;
  table[LF_LOOPS] = {figure<&SolverFigures::loops>};
  table[LF_UNKNOWNS] = {figure<&SolverFigures::unknowns>};
  table[LF_JACOBIAN_NONZEROS] = {figure<&SolverFigures::jacobian_nonzeros>};
  table[LF_FACTOR_NONZEROS] = {figure<&SolverFigures::factor_nonzeros>};
  table[LF_ANALYSES] = {figure<&SolverFigures::analyses>};
  table[LF_SPACE_USED] = {figure<&SolverFigures::space>};
  table[LF_CHOLMOD_SHARE] = {figure<&SolverFigures::cholmod_share>};
  return table;
}();

bool has_remarks(const StepReport& step) {
  return !step.warnings.empty() || !step.findings.empty() || step.solve.rescue || step.solve.forced ||
         step.solve.failure;
}

}  // namespace

extern "C" {

int LF_getversion(char* out_version, int size) {
  return guard([&] { output_text(out_version, size, version()); });
}

int LF_getoption(EN_Project handle, int option, double* out_value) {
  return with_handle(or_shared(handle),
                     [&](Handle& state) { output(out_value) = preference_table.getter(option)(state.preferences); });
}

int LF_setoption(EN_Project handle, int option, double value) {
  return with_handle(or_shared(handle), [&](Handle& state) {
    require(!state.is_open || !state.project->hydraulics.is_open(), errc::solver_active);
    Preferences chosen = state.preferences;
    preference_table.setter(option)(chosen, value);
    require(!chosen.reading.corrected || (chosen.solver.rescue && chosen.solver.method == Method::newton),
            errc::bad_option_value);
    if (state.is_open && chosen.reading.corrected != state.preferences.reading.corrected) {
      state.project->require_closed_solvers();
      state.project->network.hydraulics.corrected = chosen.reading.corrected;
    }
    state.preferences = chosen;
    if (state.is_open && option != LF_THREADS) state.project->hydraulics.discard_simulation();
  });
}

int LF_getstatistic(EN_Project handle, int statistic, double* out_value) {
  handle = or_shared(handle);
  if (statistic == LF_DEPARTURES && !handle->is_open && handle->departures_of_whole_run) {
    return guard([&] { output(out_value) = static_cast<double>(handle->departures_of_whole_run.value_or(0)); });
  }
  return answer(handle, out_value, [&](Project& project) {
    if (statistic == LF_DEPARTURES) return static_cast<double>(project.departure_count());
    const Simulation* solved = project.hydraulics.solved_simulation();
    if (statistic == LF_STEP_REMARKS) return number_of(solved != nullptr && has_remarks(solved->last_step()));
    const auto get = figure_table.getter(statistic);
    return solved ? get(solved->figures()) : 0;
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
